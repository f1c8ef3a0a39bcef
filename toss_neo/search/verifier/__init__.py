"""Check a group against what the database says. It shares no code with the solvers."""

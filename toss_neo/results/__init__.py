"""What is answered: a result, a sweep, and what becomes of a saved group."""

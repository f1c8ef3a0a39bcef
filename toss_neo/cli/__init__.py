"""The `toss` command: a thin skin on the library."""

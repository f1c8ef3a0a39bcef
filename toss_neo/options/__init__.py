"""How an option is defined, once, for Python and the command line."""

"""How an option is defined, once, for Python, the command line, `toss batch` and HTTP.

An option is a field of a class that is marked with `@options`. `keywords_of` makes the fields of
such a class the keywords of a function, and `cli/flags.py` makes them the flags of a command.
"""

from toss_neo.options.definition import Converted, Option, Options, option, options
from toss_neo.options.keywords import keywords_of, method_keywords_of

__all__ = [
    "Converted",
    "Option",
    "Options",
    "keywords_of",
    "method_keywords_of",
    "option",
    "options",
]

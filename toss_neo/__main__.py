"""`python -m toss_neo` is `toss`."""

from toss_neo.cli import main

main()

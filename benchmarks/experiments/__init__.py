"""Figures 3 and 4 of the paper, measured again with `auto` beside its methods."""

"""The compiled search: a branch and bound on bit matrices, in machine words.

`search`, `propagators`, `bounds` and `bit_rows` are plain Python of the kind that Numba compiles.
They run interpreted at first and compiled once that pays, and take the same path either way. They
do without `:=`, which Numba mistranslates.
"""

"""The paper's methods: HAE and RASS, and the baselines DpS and brute force.

All but brute force hold only for the sum of alpha.
"""

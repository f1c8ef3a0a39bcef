"""The paper's methods: HAE and RASS, and the baselines DpS and brute force."""

"""The way of a query: fetch, solve, verify and, where there is no group, explain."""

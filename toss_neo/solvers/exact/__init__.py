"""The default method, which proves that its group is the best."""

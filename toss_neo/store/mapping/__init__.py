"""Someone else's graph: check a schema against it, or propose one."""

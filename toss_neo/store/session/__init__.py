"""How a statement reaches Neo4j: the connection, retries, the snapshot and the cache."""

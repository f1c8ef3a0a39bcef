"""Task-optimized group search on Neo4j."""

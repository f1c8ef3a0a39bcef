"""The local Neo4j: fetch it, start it, stop it."""

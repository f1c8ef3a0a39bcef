"""The searches. They see a graph through `problem.Network`: no Neo4j, pandas or printing."""

"""Neo4j in a container, for machines where a Docker engine answers."""

from testcontainers.community.neo4j import Neo4jContainer

from toss_neo.server.jars import locked


class LoopbackNeo4j(Neo4jContainer):
    """The official image of the locked version. It listens on loopback and sends nothing out."""

    def __init__(self, release, password):
        paths = (jar.path for jar in locked(f"neo4j-{release.name}"))
        version = next(p for p in paths if p.startswith("org/neo4j/neo4j/")).split("/")[3]
        super().__init__(f"neo4j:{version}-community", username="neo4j", password=password)
        self.ports[str(self.port)] = ("127.0.0.1", None)  # None lets the engine pick a port.
        settings = {
            "dbms.usage_report.enabled": "false",
            "server.bolt.telemetry.enabled": "false",
            "server.memory.heap.max_size": "512m",
            **release.settings,
        }
        for key, value in settings.items():
            self.with_env("NEO4J_" + key.replace("_", "__").replace(".", "_"), value)

"""Regenerate the lock files of the local server: `python scripts/lock_jars.py`. Needs Maven.

Resolving once, here, spares users a slow step and gives everyone the same jars.
"""

import hashlib
import subprocess
import tempfile
from pathlib import Path

LOCKS = Path(__file__).parent.parent / "toss_neo" / "server"
ARTIFACTS = {
    "neo4j-5.26": "org.neo4j:neo4j:5.26.30",
    "neo4j-2026.08": "org.neo4j:neo4j:2026.08.1",
    "browser": "org.neo4j.client:neo4j-browser:5.24.0",
}
POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>lock</groupId><artifactId>lock</artifactId><version>1</version>
  <dependencies><dependency>
    <groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version>
  </dependency></dependencies>
</project>"""


def lock(coordinates: str) -> str:
    """The SHA-256, size and repository path of each jar that `coordinates` needs to run."""
    lines = [f"# {coordinates}, resolved by scripts/lock_jars.py"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM.format(*coordinates.split(":")))
        copy = ["dependency:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=jars"]
        subprocess.run(
            ["mvn", "--batch-mode", "--quiet", *copy, "-Dmdep.useRepositoryLayout"],
            cwd=folder,
            check=True,
        )
        jars = Path(folder, "jars")
        for jar in sorted(jars.rglob("*.jar")):
            content = jar.read_bytes()
            digest = hashlib.sha256(content).hexdigest()
            lines.append(f"{digest} {len(content)} {jar.relative_to(jars).as_posix()}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for name, coordinates in ARTIFACTS.items():
        (LOCKS / f"{name}.lock").write_text(lock(coordinates))

"""`toss demo`: a first answer, from a server of its own."""

import shlex
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import toss_neo
from toss_neo.cli.find import print_result
from toss_neo.cli.output import PlanFormat, tell
from toss_neo.demo import FOLDER

_NEXT = {
    "import demo --prices": "put these stations in your own database, with synthetic prices",
    "find rainfall snowfall -p 5 --hops 2 --tau 0.3": "ask again, and change anything",
    "serve --open": "see them on a map in your browser, and plan there",
}


def demo() -> None:
    """Find the best weather stations for rainfall and snowfall, on a throwaway Neo4j.

    It never touches your own graph, whatever NEO4J_URI says.

    Example: toss demo
    """
    from toss_neo.importers import read_tables
    from toss_neo.server import LocalServer

    tables = read_tables(FOLDER)
    tell("Demo", f"{len(tables.objects)} weather stations near Denver, on a throwaway Neo4j.")
    with TemporaryDirectory(prefix="toss-demo-") as home:
        server = LocalServer(Path(home))
        try:
            with toss_neo.connect(server, database="neo4j") as graph:
                graph.load(tables)
                result = graph.find(
                    ["rainfall", "snowfall"], size=5, hops=2, tau=0.3, time_limit=60
                )
        finally:
            server.stop()
    print_result(graph, result, PlanFormat.TABLE)
    print("\nWhat to type next:")
    for command, purpose in _NEXT.items():
        print(f"  # {purpose}\n  {_program()} {command}")


def _program() -> str:
    """How the user can call this very program, which may not be on their PATH."""
    program, found = Path(sys.argv[0]).absolute(), shutil.which("toss")
    if program.name == "__main__.py":
        return f"{shlex.quote(sys.executable)} -m toss_neo"
    if found and Path(found).resolve().parent == program.resolve().parent:
        return "toss"
    if program.is_relative_to(Path.cwd()):
        program = program.relative_to(Path.cwd())
    return str(program) if sys.platform == "win32" else shlex.quote(str(program))

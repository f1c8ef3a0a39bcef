"""Set up a checkout and run something in it. It needs only Python 3.11 or later.

python3 dev.py demo        any `toss` command, with its arguments
python3 dev.py test        pytest on several cores, with its arguments (`-n 0` for one)
python3 dev.py lint        ruff, mypy and import-linter on the Python, and Deno on the page
python3 dev.py soak        100,000 random queries against brute force, or as many as you say
python3 dev.py soak neo4j  2,000 of them through a real Neo4j, beside a writer
python3 dev.py lowest      the demo and the tests, on the oldest dependencies allowed
"""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PIP = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
# Each worker has a Neo4j of its own. The tests of one file share servers, so they stay together.
PARALLEL = [
    "--numprocesses=logical",
    "--maxprocesses=4",
    "--dist=loadfile",
    "--no-loadscope-reorder",
]
BROWSER_NAMES = """
    document print history devicePixelRatio getComputedStyle getSelection matchMedia
    requestAnimationFrame cancelAnimationFrame ResizeObserver CSSStyleSheet XMLHttpRequest
"""


def install(extras: str) -> None:
    """Install the checkout into `.venv`, unless that was done for this `pyproject.toml`."""
    stamp = VENV / f"installed-{extras or 'base'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing toss-neo into {VENV}. This takes a minute, once.", file=sys.stderr)
    if not shutil.which("pip", path=BIN):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    if subprocess.call(
        [BIN / "python", *PIP, "--editable", f".[{extras}]" if extras else "."], cwd=ROOT
    ):
        sys.exit("The install failed. pip says why above; mend that and run this again.")
    stamp.write_text(wanted)


def lint() -> int:
    """Every check runs, so that one pass shows all that is wrong."""
    with tempfile.TemporaryDirectory() as scratch:
        # The checkers do not follow the map from `importers/` to `toss_neo.importers`: give a copy.
        shutil.copytree(ROOT / "toss_neo", Path(scratch, "toss_neo"))
        for name in ("importers", "cypher"):
            shutil.copytree(ROOT / name, Path(scratch, "toss_neo", name))
        shutil.copytree(ROOT / "benchmarks", Path(scratch, "benchmarks"))
        shutil.copy(__file__, scratch)
        shutil.copy(ROOT / "pyproject.toml", scratch)
        codes = [
            subprocess.call([BIN / "ruff", "check"], cwd=ROOT),
            subprocess.call([BIN / "ruff", "format", "--check"], cwd=ROOT),
            subprocess.call(
                [BIN / "mypy", f"--cache-dir={ROOT / '.mypy_cache'}", "."], cwd=scratch
            ),
            subprocess.call([BIN / "lint-imports", "--no-cache"], cwd=scratch),
            subprocess.call([BIN / "hadolint", "docker/Dockerfile"], cwd=ROOT),
            lint_page(),
        ]
    return int(any(codes))


def lint_page() -> int:
    """Deno's check for undefined names does not know a browser's own, so those are let pass."""
    options: dict[str, Any] = {
        "cwd": ROOT / "toss_neo" / "web",
        "env": os.environ | {"DENO_NO_UPDATE_CHECK": "1"},
    }
    linted = subprocess.run([BIN / "deno", "lint", "--json"], stdout=subprocess.PIPE, **options)
    found = json.loads(linted.stdout)
    faults = [f"{one['file_path']}: {one['message']}" for one in found["errors"]] + [
        f"{one['filename']}:{one['range']['start']['line']}: {one['message']}"
        for one in found["diagnostics"]
        if one["message"].removesuffix(" is not defined") not in BROWSER_NAMES.split()
    ]
    print("\n".join(faults) or "Deno found no fault in the page's scripts.")
    return subprocess.call([BIN / "deno", "fmt", "--check"], **options) or len(faults)


def lowest(arguments: "list[str]") -> int:
    """Try the lower bound of each dependency itself, so that a bound cannot be wishful."""
    import tomllib  # Here, so that a Python that is too old gets as far as being told so.

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = project["dependencies"] + project["optional-dependencies"]["plot"]
    if unbounded := [need for need in needs if ">=" not in need]:
        sys.exit(f"Give a lower bound to {', '.join(unbounded)} in pyproject.toml.")
    pins = [re.sub(r">=([^,;]+)[^;]*", r"==\1", need) for need in needs]
    with tempfile.TemporaryDirectory() as scratch:
        venv.create(scratch, with_pip=True, symlinks=os.name != "nt")
        python = Path(scratch, BIN.name, "python")
        return (
            subprocess.call([python, *PIP, "--editable", ".[test]", *pins], cwd=ROOT)
            or subprocess.call([python.with_name("toss"), "demo"])
            or subprocess.call([python, "-m", "pytest", *PARALLEL, *arguments], cwd=ROOT)
        )


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("toss-neo needs Python 3.11 or later.")
    if not arguments:
        sys.exit(__doc__)
    if arguments[0] == "lint":
        install("test,lint,bench")
        return lint()
    if arguments[0] == "test":
        install("test")
        return subprocess.call([BIN / "pytest", *PARALLEL, *arguments[1:]], cwd=ROOT)
    if arguments[0] == "soak":
        install("test")
        module = "tests.soak_neo4j" if "neo4j" in arguments else "tests.soak"
        numbers = [argument for argument in arguments[1:] if argument != "neo4j"]
        return subprocess.call([BIN / "python", "-m", module, *numbers], cwd=ROOT)
    if arguments[0] == "lowest":
        return lowest(arguments[1:])
    install("")
    command = [str(BIN / "toss"), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)  # So that Ctrl-C is the command's alone to answer.
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

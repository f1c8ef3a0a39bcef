"""Set up a checkout and run something in it. It needs only Python 3.11 or later.

python3 dev.py demo        any `toss` command, with its arguments
python3 dev.py test        pytest, with its arguments
python3 dev.py lint        ruff on all code, and mypy and import-linter on the source
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PIP = [str(BIN / "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]


def install(extras: str) -> None:
    """Install the checkout into `.venv`, unless that was done for this `pyproject.toml`."""
    stamp = VENV / f"installed-{extras or 'base'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing toss-neo into {VENV}. This takes a minute, once.", file=sys.stderr)
    if not shutil.which("pip", path=BIN):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    if subprocess.call([*PIP, "--editable", f".[{extras}]" if extras else "."], cwd=ROOT):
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
        ]
    return int(any(codes))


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
        return subprocess.call([BIN / "pytest", *arguments[1:]], cwd=ROOT)
    install("")
    command = [str(BIN / "toss"), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)  # So that Ctrl-C is the command's alone to answer.
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

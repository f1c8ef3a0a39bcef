"""What `pyproject.toml` declares, against what the source needs."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
# These are only imported beside py2neo, whose values are of their types.
PART_OF_PY2NEO = {"interchange", "pytz"}


def imported():
    for file in (*ROOT.glob("toss_neo/**/*.py"), *ROOT.glob("importers/**/*.py")):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module.partition(".")[0]


def test_every_library_that_is_imported_is_declared():
    extras = (need for needs in PROJECT["optional-dependencies"].values() for need in needs)
    declared = {
        canonicalize_name(Requirement(one).name) for one in (*PROJECT["dependencies"], *extras)
    }
    providers = packages_distributions()
    libraries = set(imported()) - sys.stdlib_module_names - {"toss_neo", *PART_OF_PY2NEO}
    assert {
        name for name in libraries if not declared & {*map(canonicalize_name, providers[name])}
    } == set()


def test_an_intel_mac_gets_a_numba_that_has_a_wheel_there():
    mac = {"sys_platform": "darwin", "platform_machine": "x86_64"}
    needs = [need for need in map(Requirement, PROJECT["dependencies"]) if need.name == "numba"]
    ranges = [need.specifier for need in needs if not need.marker or need.marker.evaluate(mac)]
    assert all("0.62.1" in one for one in ranges)
    assert not all("0.63.0" in one for one in ranges)

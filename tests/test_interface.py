"""The released interface. These lists may grow. Nothing may leave them or change."""

import inspect
from dataclasses import fields

import pytest
import typer

import toss_neo
from toss_neo import importers
from toss_neo.cli import app

CONNECTION = "--uri --user --database"
QUESTION = (
    "--size -p --hops --degree -k --tau --cover --connected --weight --allow-idle --include "
    "--exclude --where --down --link-where --relay-where --near --reach --reach-hops --need "
    "--total --per --apart --survive --smallest --cheapest --keep --show --tasks-like "
    "--level --sites --site-weight --area --spacing --range --score --cover-share --at-least "
    "--route --reach-route --reach-link-where --not-together"
)
SEARCH = "--method --time-limit --lambda --without"
IMPORT = "--replace --merge --dry-run --strict"
READING = "--recipe --save-recipe --levels --separator --crs"
COMMANDS = {
    "demo": "",
    "find": f"{QUESTION} {SEARCH} {CONNECTION} --schema --top --explain --format --html --save",
    "sweep": f"{QUESTION} {SEARCH} {CONNECTION} --schema --vary --format --plot",
    "batch": f"{SEARCH} {CONNECTION} --schema --jobs -j --explain",
    "serve": f"{CONNECTION} --schema --port --host --open --allow-save",
    "info": f"{CONNECTION} --schema --format",
    "tasks": f"{CONNECTION} --schema --format --limit",
    "export": f"{CONNECTION} --schema --overwrite",
    "schema": f"{CONNECTION} --objects",
    "remove": CONNECTION,
    "import tables": f"{CONNECTION} {IMPORT} {READING} --social --accuracy --objects",
    "import dblp": f"{CONNECTION} {IMPORT}",
    "import graph": f"{CONNECTION} {IMPORT} {READING}",
    "import demo": f"{CONNECTION} --replace --merge",
    "groups list": f"{CONNECTION} --format",
    "groups delete": CONNECTION,
    "groups show": f"{CONNECTION} --schema --format --html",
    "groups check": f"{CONNECTION} --schema --format --down --html",
    "groups repair": f"{CONNECTION} --schema --format --down --save --time-limit --html",
    "cypher list": "--format",
    "cypher show": "--param --schema",
    "cypher run": f"{CONNECTION} --schema --param --object --format",
    **{f"db {name}": "" for name in ("start", "stop", "status", "env", "browser")},
}
CALLS = {
    "connect": "uri user password database schema",
    "Graph.find": "tasks size hops degree tau allow_idle cover connected include exclude among "
    "where weights top method time_limit budget without explain watch min_size down link_where "
    "relay_where near reach reach_hops need total per apart survive smallest cheapest keep overlap "
    "show tasks_like level sites site_weight area spacing range score cover_share at_least route "
    "reach_route reach_link_where not_together",
    "cypher_file": "name",
    "cypher_files": "",
    "Graph.check_group_name": "name",
    "Graph.run_cypher": "name parameters objects",
    "Graph.sweep": "tasks vary values",
    "Graph.info": "",
    "Graph.warm": "",
    "Graph.properties": "",
    "Graph.propose_schema": "objects",
    "Graph.cypher_for": "result",
    "Graph.describe": "id",
    "Graph.excerpt": "around link_where",
    "Graph.version": "",
    "Graph.tasks": "text limit",
    "Graph.save_group": "name result",
    "Graph.saved_groups": "",
    "Graph.delete_group": "name",
    "Graph.show_group": "name",
    "Graph.check_group": "name down",
    "Graph.repair_group": "name down",
    "Graph.load": "tables replace merge",
    "Graph.merge": "tables",
    "Graph.remove": "ids",
    "Graph.tables": "",
    "Graph.export": "folder overwrite",
    "Graph.close": "",
    "Result.after": "plan",
    "Result.to_dict": "",
    "Result.to_frame": "",
    "Result.to_geojson": "path",
    "Result.to_html": "path",
    "Result.to_subgraph": "",
    "Repair.to_html": "path",
    "Sweep.to_dicts": "",
    "Sweep.to_frame": "",
    "Sweep.plot": "path",
}
CLASSES = {
    "Result": "query method status objective upper_bound members edges routes diameter "
    "least_degree violations alternatives explanation stopped statistics seconds cost cost_bound "
    "property_totals relays reach_routes weak_points left_out warnings coverage route_length",
    "Member": "id accuracy alpha properties distance gain",
    "Coverage": "share reachable demands sites ranges losses",
    "Alternative": "objective members cost",
    "Explanation": "funnel notes suggestions complete clash removals",
    "Suggestion": "parameter value members change flags",
    "Removal": "rule members change",
    "WeakPoint": "id rule reason",
    "Breach": "rule reason members",
    "Check": "name breaches result",
    "Repair": "name result leaves joins objective_before totals_before",
    "Excerpt": "ids names positions links geographic whole",
    "Progress": "seconds members objective upper_bound cost",
    "Sweep": "parameter results",
    "Query": "tasks size hops degree tau allow_idle cover connected include exclude among where "
    "weights top",
    "Schema": "object_label object_id task_label task_id social_types accuracy_type weight",
}
ERRORS = "TossError InputError DatabaseError TossWarning"
IMPORTERS = (
    "read_sites Tables read_tables from_frames from_networkx read_dblp from_py2neo write_tables"
)


def commands(group=None, path=""):
    """Every command of `toss`, by its words."""
    for name, command in (group or typer.main.get_command(app)).commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{path}{name} ")
        else:
            yield path + name, command


def test_the_public_names_are_exactly_these():
    functions = {name for name in CALLS if "." not in name}
    assert set(toss_neo.__all__) == {*functions, "Graph", *CLASSES, *ERRORS.split()}
    assert set(importers.__all__) >= set(IMPORTERS.split())
    methods = {name for name in vars(toss_neo.Graph) if not name.startswith("_")}
    assert {f"Graph.{name}" for name in methods} == {c for c in CALLS if c.startswith("Graph.")}


@pytest.mark.parametrize("name", CALLS)
def test_arguments(name):
    call = toss_neo
    for part in name.split("."):
        call = getattr(call, part)
    assert set(inspect.signature(call).parameters) >= set(CALLS[name].split())


@pytest.mark.parametrize("name", CLASSES)
def test_fields(name):
    assert {field.name for field in fields(getattr(toss_neo, name))} >= set(CLASSES[name].split())


def test_commands_and_flags():
    found = dict(commands())
    assert found.keys() == COMMANDS.keys()
    for name, flags in COMMANDS.items():
        assert {flag for option in found[name].params for flag in option.opts} >= set(flags.split())


def test_json_fields(stations):
    found = stations.find("rainfall", size=2, top=2).to_dict()
    expected = (
        "status objective upper_bound members totals edges diameter reachable least_degree "
        "violations alternatives explanation query method stopped statistics seconds cost "
        "cost_bound property_totals relays routes reach_routes weak_points left_out warnings "
        "coverage route_length position now"
    )
    assert found.keys() == set(expected.split())
    member = {"id", "name", "accuracy", "alpha", "properties", "distance", "gain"}
    assert found["members"][0].keys() == member
    assert found["alternatives"][0].keys() == {"objective", "members", "cost"}
    why = stations.find("wind_speed", size=3).to_dict()["explanation"]
    assert why.keys() == {"funnel", "notes", "suggestions", "complete", "clash", "removals"}
    assert why["suggestions"][0].keys() == {"parameter", "value", "members", "change", "flags"}

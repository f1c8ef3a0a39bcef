import re
import shlex

import pytest


def test_info_counts_the_graph(stations, toss):
    counts = {"objects": 65, "tasks": 5, "social_edges": 243, "accuracy_edges": 208}
    assert toss("info", "--format", "json").json() == counts
    assert "243" in toss("info").out


def test_tasks_are_searched_in_any_case(stations, toss):
    assert (
        toss("tasks", "SNOW", "--format", "csv").out == "task,objects\nsnow_depth,60\nsnowfall,58\n"
    )
    assert "More than 2" in toss("tasks", "--limit", 2).err
    assert "Did you mean 'rainfall'" in toss("tasks", "rianfall").err


def test_cypher_lists_the_queries(toss):
    assert toss("cypher").out == toss("cypher", "list").out
    assert "tau_filter" in toss("cypher").out


def test_what_is_shown_gives_what_is_run(stations, database, toss):
    given = ("--param", "hops=3", "--param", "limit=1000")
    shown = toss("cypher", "show", "neighbourhoods", *given).out
    pasted = dict(re.findall(r"^:param (\w+) => (.*);$", shown, re.MULTILINE))
    parameters = {
        name: database.read(f"RETURN {value} AS v")[0]["v"] for name, value in pasted.items()
    }

    rows = database.read(re.sub(r"^:param.*\n", "", shown, flags=re.MULTILINE), parameters)

    assert "*1..3" in shown
    assert rows == toss("cypher", "run", "neighbourhoods", *given, "--format", "json").json()


def test_objects_are_given_by_id(stations, toss):
    ran = toss("cypher", "run", "members", "--object", "USC00056323", "--format", "json")
    assert [row["id"] for row in ran.json()] == ["USC00056323"]
    assert "PARKER" in toss("cypher", "run", "members", "--object", "USC00056323").out


def test_running_only_reads(stations, toss):
    ran = toss("cypher", "run", "save_group")
    assert (ran.code, stations.saved_groups().empty) == (2, True)


@pytest.mark.servers
@pytest.mark.once
def test_the_demo_leaves_the_users_graph_alone_and_its_next_steps_work(graph, toss):
    ran = toss("demo")
    assert ran.code == 0
    assert "Proven best." in ran.out
    assert graph.info()["objects"] == 0

    steps = [line for line in ran.out.partition("next:")[2].splitlines() if "toss" in line]
    first, second, _ = (shlex.split(step)[1:] for step in steps)
    assert toss(*first).code == 0
    assert "Proven best." in toss(*second).out

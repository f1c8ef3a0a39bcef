"""Accuracies that are properties of the objects, or a list on each."""

from dataclasses import replace

import pytest

import toss_neo
from tests.graphs import TASKS, covering_case, objects_of, store
from tests.store.test_own_graphs import pasted
from toss_neo import InputError, Schema

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
KEYS = {task: f"`{task}$ /* score" for task in TASKS}
MOVE_TO_THE_OBJECTS = """
    MATCH (task:Task) OPTIONAL MATCH (object)-[edge:ACCURACY]->(task)
    SET object[$keys[task.id]] = edge.weight, object.can = coalesce(object.can, []) + task.id
    DETACH DELETE task
"""


@pytest.mark.parametrize("listed", [False, True], ids=["properties", "list"])
def test_the_answers_are_those_of_brute_force(database, neo4j_env, listed):
    schema = Schema(task_list="can") if listed else Schema(task_properties=KEYS)
    cases = (covering_case(seed, tasks_like=()) for seed in range(16))
    for case in (one for one in cases if set().union(*one.accuracy.values()) == set(TASKS)):
        store(database, case)
        database.write(MOVE_TO_THE_OBJECTS, {"keys": KEYS})
        if listed:
            case = replace(
                case, accuracy={v: dict.fromkeys(own, 1) for v, own in case.accuracy.items()}
            )
        with toss_neo.connect(schema=schema) as graph:
            result = graph.find(**vars(case.query), explain=False)
        assert result.status in ("optimal", "infeasible")
        case.assert_best([objects_of(one) for one in [result, *result.alternatives] if one.members])


@pytest.fixture
def sensors(database, neo4j_env):
    database.write(
        """CREATE (:Sensor {id: 'a', rain: 4.1, solar: true, hail: 0, can: ['x', 'y', 'x', '']})
          -[:NEAR]->(:Sensor {id: 'b', rain: 1, solar: false, can: 'x'})-[:NEAR]->
          (:Sensor {id: 'c', rain: 0.0 / 0.0, solar: true, can: [7], name: 'C'})"""
    )
    return lambda **keys: Schema(object_label="Sensor", social_types="NEAR", **keys)


@pytest.mark.parametrize(
    ("keys", "accuracy"),
    [
        (
            {"task_properties": ["rain", "solar", "hail"], "scale": 5},
            [["a", "rain", 0.82], ["a", "solar", 1], ["b", "rain", 0.2], ["c", "solar", 1]],
        ),
        ({"task_list": "can"}, [["a", "x", 1], ["a", "y", 1], ["b", "x", 1], ["c", "7", 1]]),
    ],
)
def test_every_command_works(sensors, database, keys, accuracy):
    tasks, schema = sorted({task for _, task, _ in accuracy}), sensors(**keys)
    with toss_neo.connect(schema=schema) as graph:
        assert sorted(graph.tables().accuracy.to_numpy().tolist()) == accuracy
        assert graph.info() == {
            "objects": 3,
            "tasks": len(tasks),
            "social_edges": 2,
            "accuracy_edges": 4,
        }
        assert sorted(graph.tasks()["task"]) == tasks
        assert graph.describe("a").accuracy == {task: one for v, task, one in accuracy if v == "a"}
        result = graph.find(tasks_like="*", size=2, hops=2, score="best")
        assert [one.id for one in result.members] == ["a", "c"]
        graph.save_group("pair", result)
        assert graph.check_group("pair").valid
        assert not graph.check_group("pair", down="b").valid
        assert graph.find(tasks, size=3, degree=2).explanation.funnel["have_tasks"] == 3
        with pytest.raises(InputError, match="There is no task 'rian'"):
            graph.find("rian", size=1)
    script = toss_neo.cypher_file("tau_filter").script({"tasks": tasks[1:2]}, schema=schema)
    assert "a" in pasted(database, script)[0]["ids"]


def test_a_task_that_nobody_can_do_today_is_still_a_task(sensors):
    with toss_neo.connect(schema=sensors(task_properties=["hail", "solar"])) as graph:
        assert graph.find(["hail", "solar"], size=1).objective == 1
        assert graph.find(["hail", "solar"], size=1, cover=True).status == "infeasible"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"task_properties": "rain"}, "0 to 1, but 'a' has the out-of-range weight 4.1.*`scale`"),
        ({"task_properties": {"rain": "rian"}}, "'rian' that the schema's task_properties.*'rain'"),
        ({"task_properties": "name"}, "needs a number or a boolean, but 'name' holds .* 'C'"),
        ({"task_list": "rain"}, "task_list needs a list"),
        ({"task_list": "can", "task_properties": "rain"}, "task_list has no use"),
        ({"task_list": "can", "weight": "rain"}, "weight has no use"),
    ],
)
def test_a_schema_that_does_not_fit_names_its_key(sensors, keys, message):
    with (
        pytest.raises(InputError, match=message),
        toss_neo.connect(schema=sensors(**keys)) as graph,
    ):
        graph.find("rain", size=1)

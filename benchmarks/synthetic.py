"""Seeded synthetic graphs. None of this is real data."""

import numpy as np
import pandas as pd

from benchmarks.bench import Line
from toss_neo.importers import Tables, from_frames

TASKS = 200


def collaboration(objects: int) -> Tables:
    """Teams of four, of whom three are colleagues and one is anybody, with a taste for the busy.

    Its shape is the same at any size: 3 social edges and 5 accuracy edges an object, and a fixed
    list of tasks, so that a query's candidates grow with the graph.
    """
    chance = np.random.default_rng(0)
    count = objects // 2
    teams = (
        chance.integers(objects, size=(count, 1)) + chance.integers(12, size=(count, 4))
    ) % objects
    teams[:, 3] = chance.permutation(objects)[(objects * chance.random(count) ** 1.5).astype(int)]
    first, second = np.triu_indices(4, 1)
    social = pd.DataFrame({"source": teams[:, first].ravel(), "target": teams[:, second].ravel()})
    pairs = np.unique(chance.integers(objects * TASKS, size=5 * objects))
    weights = np.minimum(0.03 * (1 + chance.pareto(1.8, len(pairs))), 1).round(4)
    accuracy = pd.DataFrame({"object": pairs // TASKS, "task": pairs % TASKS, "accuracy": weights})
    return from_frames(
        social=social, accuracy=accuracy, objects=pd.DataFrame({"id": range(objects)})
    )


def collaboration_queries() -> list[Line]:
    """The paper's shapes, at its tau and at a low one."""
    shapes = [
        {"h": 2},
        {"h": 3},
        {"h": 4},
        {"h": 6},
        {"k": 1},
        {"k": 2},
        {"k": 3},
        {"h": 2, "k": 2},
    ]
    chance = np.random.default_rng(1)
    return [
        {
            "suite": suite,
            "tasks": chance.choice(TASKS, 5, replace=False).astype(str).tolist(),
            "tau": tau,
            "p": 5,
        }
        | shape
        for suite, tau in (("paper", 0.3), ("wide", 0.0))
        for shape in shapes
    ]


def awkward() -> Tables:
    """Three graphs side by side, each with a task of its own.

    `dense` has 2,000 objects with a tenth of all links. `equal` has the same links, and every
    weight is 0.5. `hub` is one object with 100,000 neighbours.
    """
    chance = np.random.default_rng(0)
    first, second = np.triu_indices(2000, 1)
    kept = chance.random(len(first)) < 0.1
    star = 2000 + np.arange(100_001)
    social = pd.DataFrame(
        {
            "source": np.concatenate([first[kept], np.full(100_000, star[0])]),
            "target": np.concatenate([second[kept], star[1:]]),
        }
    )
    tasks = {"dense": np.arange(2000), "equal": np.arange(2000), "hub": star}
    accuracy = pd.concat(
        pd.DataFrame({"object": objects, "task": task}).assign(
            accuracy=0.5 if task == "equal" else chance.integers(1, 10_001, len(objects)) / 10_000
        )
        for task, objects in tasks.items()
    )
    return from_frames(social=social, accuracy=accuracy)


def rescue_teams() -> tuple[Tables, list[str]]:
    """A synthetic stand-in for the paper's unpublished RescueTeams, and its tasks.

    From section 6.1: 68 and 77 teams in two regions, accuracies uniform on (0, 1], and links
    between the closest half of all pairs. The paper does not give the rest, so it is our choice:
    teams are uniform in boxes around southern Canada and California, and each holds from two to
    five of twelve kinds of equipment.
    """
    chance = np.random.default_rng(0)
    canada = chance.uniform([43, -125], [55, -60], (68, 2))
    california = chance.uniform([32.5, -123], [42, -115], (77, 2))
    latitude, longitude = np.radians(np.concatenate([canada, california])).T
    points = np.cos(latitude) * [np.cos(longitude), np.sin(longitude)]
    points = np.vstack([points, np.sin(latitude)]).T
    first, second = np.triu_indices(len(points), 1)
    closest = np.linalg.norm(points[first] - points[second], axis=1).argsort()[: len(first) // 2]
    tasks = [f"equipment-{kind}" for kind in range(12)]
    accuracy = [
        (team, task, 1 - chance.random())
        for team in range(len(points))
        for task in chance.choice(tasks, chance.integers(2, 6), replace=False).tolist()
    ]
    tables = from_frames(
        social=pd.DataFrame({"source": first[closest], "target": second[closest]}),
        accuracy=pd.DataFrame(accuracy, columns=["object", "task", "accuracy"]),
    )
    return tables, tasks

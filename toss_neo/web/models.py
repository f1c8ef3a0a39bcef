"""The types that `/openapi.json` gives for a question, a result and an error."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import BaseModel, TypeAdapter

from toss_neo import Explanation, WeakPoint
from toss_neo.clock import Stop
from toss_neo.options import Option
from toss_neo.options.definition import REQUIRED
from toss_neo.query import Id
from toss_neo.query.request import Method, Request
from toss_neo.results.answer import Status

FIELDS = {name: one for name, one in Request.definitions().items() if name != "watch"}


class Error(BaseModel):
    """What went wrong, and how to mend it. A half-asked question names what is `missing`."""

    status: Literal["error"]
    error: str
    missing: str | None = None


class Counts(BaseModel):
    """What `toss info` counts."""

    objects: int
    tasks: int
    social_edges: int
    accuracy_edges: int


class Relay(BaseModel):
    """An object that a route leads through."""

    id: Id
    name: str | None
    properties: dict[str, Any]


class Member(Relay):
    """An object in a group. `alpha` sums its accuracies, and `gain` is what it adds."""

    accuracy: dict[str, float]
    alpha: float
    distance: float | None
    gain: float | None


class Site(BaseModel):
    """A place to watch. On a graph with x and y, those stand for latitude and longitude."""

    latitude: float
    longitude: float
    weight: float
    name: str | None


class Demand(BaseModel):
    """A task, perhaps at a site, with its value and the member who serves it best."""

    task: str
    site: Site | None
    weight: float
    value: float
    best: Id | None


class Coverage(BaseModel):
    """The share of all the weight that the group serves, and that all candidates would."""

    share: float
    reachable: float | None
    demands: list[Demand]


class Alternative(BaseModel):
    """One of the next best groups."""

    objective: float
    members: list[Member]
    cost: float | None


class Result(BaseModel):
    """What `toss find --format json` prints."""

    status: Status
    objective: float | None
    upper_bound: float | None
    members: list[Member]
    totals: dict[str, float]
    edges: list[tuple[Id, Id]]
    diameter: int | None
    reachable: bool | None
    least_degree: int | None
    violations: list[str]
    alternatives: list[Alternative]
    explanation: Explanation | None
    query: dict[str, Any]
    method: Method
    stopped: Stop | None
    statistics: dict[str, int]
    seconds: float
    cost: float | None
    cost_bound: float | None
    property_totals: dict[str, float]
    relays: list[Relay] | None
    routes: list[list[Id]]
    reach_routes: list[list[Id]]
    weak_points: list[WeakPoint] | None
    left_out: dict[str, int]
    warnings: list[str]
    route_length: float | None
    position: list[str]
    now: str | None
    coverage: Coverage | None


def question_schema() -> dict[str, Any]:
    """A question in JSON Schema, from the definitions of its options."""
    symbols = {
        one.symbol: replace(one, help=f"Another name for `{name}`.")
        for name, one in FIELDS.items()
        if one.symbol
    }
    return {
        "title": "Question",
        "type": "object",
        "properties": {name: _schema(one) for name, one in (FIELDS | symbols).items()},
        "allOf": [{"anyOf": [{"required": ["tasks"]}, {"required": ["tasks_like"]}]}],
        "anyOf": [{"required": ["size"]}, {"required": ["p"]}],
        "examples": [{"tasks": ["rainfall", "snowfall"], "p": 5, "h": 2, "tau": 0.3}],
    }


def _schema(option: Option) -> dict[str, Any]:
    # Pydantic has no Collection.
    given = list[str] if option.name == "without" else option.given_as
    schema = TypeAdapter(given).json_schema() | {"description": option.help}
    for attribute, keyword in ("least", "minimum"), ("most", "maximum"):
        if hasattr(option.kind, attribute):
            schema[keyword] = getattr(option.kind, attribute)
    return schema if option.default is REQUIRED else schema | {"default": option.default}

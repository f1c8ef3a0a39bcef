"""The marks of a group. The report and the served page draw them alike, by `drawing.css`."""

from dataclasses import dataclass
from itertools import pairwise, product
from typing import Literal

from toss_neo.positions import POSITION_NAMES, Axes, Position
from toss_neo.report.words import needed_routes, outsiders
from toss_neo.results.answer import Answer, Member

Part = Literal["member", "relay", "gateway", "leaver"]


@dataclass(frozen=True)
class Mark:
    """An object in the picture.

    Attributes:
        label: A member's number, or r1, r2... for relays and g1, g2... for gateways.
        relay: Whether it is outside the group.
        gateway: Whether it is what a member must reach. A member can be that too.
        position: Its latitude and longitude, or x and y, if it has them.
        range: How far a member senses, in a query with sites.
    """

    id: str
    name: str | None
    label: str
    part: Part
    relay: bool = True
    gateway: bool = False
    weak: bool = False
    position: Position | None = None
    range: float | None = None


def marks_of(result: Answer) -> tuple[list[Mark], list[tuple[int, int]]]:
    """The marks of `objects_of`, and the links that the group uses, as pairs of indexes."""
    objects, axes = objects_of(result), axes_of(result)
    weak = {point.id for point in result.weak_points or ()}
    ends = {route[-1].id for route in result.reach_routes}
    marks = [
        Mark(
            id=str(one.id),
            name=one.name,
            label=label,
            part=part,
            relay=part != "member",
            gateway=one.id in ends,
            weak=one.id in weak,
            position=axes.position(one.properties) if axes else None,
            range=result.coverage.ranges.get(one.id) if result.coverage else None,
        )
        for part, label, one in objects
    ]
    index = {one.id: at for at, (*_, one) in enumerate(objects)}
    steps = [(a.id, b.id) for route in needed_routes(result) for a, b in pairwise(route)]
    pairs = ((index[one], index[other]) for one, other in (*result.edges, *steps))
    return marks, sorted({(min(pair), max(pair)) for pair in pairs})


def leavers_of(result: Answer) -> list[Mark]:
    """The marks of those who were in the earlier plan, and are not in this one."""
    axes = axes_of(result)
    return [
        Mark(
            str(one.id),
            one.name,
            str(at),
            "leaver",
            position=axes and axes.position(one.properties),
        )
        for at, one in result.leavers.items()
    ]


def objects_of(result: Answer) -> list[tuple[Part, str, Member]]:
    """The members, relays and gateways, each with its part and its label."""
    numbers, (relays, gateways) = result.numbers, outsiders(result)
    objects: list[tuple[Part, str, Member]]
    objects = [("member", str(numbers[one.id]), one) for one in result.members]
    objects += [("relay", f"r{at}", one) for at, one in enumerate(relays, 1)]
    objects += [("gateway", f"g{at}", one) for at, one in enumerate(gateways, 1)]
    return objects


def labels_of(result: Answer) -> dict[str, str]:
    """The label of each of those, by its id."""
    return {str(one.id): label for _, label, one in objects_of(result)}


def axes_of(result: Answer) -> Axes | None:
    """Those that the query measured by, or else the first that give some object a position."""
    if result.axes:
        return result.axes
    objects = [one.properties for *_, one in objects_of(result)]
    keys = sorted({key for properties in objects for key in properties}, reverse=True)
    for geographic, names in zip((True, False), POSITION_NAMES, strict=True):
        pairs = product(*([key for key in keys if key.lower() in axis] for axis in names))
        for axes in (Axes(some, geographic) for some in (*pairs, *zip(keys))):
            if any(map(axes.position, objects)):
                return axes
    return None

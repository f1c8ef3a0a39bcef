"""Positions: which properties hold them, and who is near a place."""

from collections.abc import Sequence
from itertools import product

from toss_neo.errors import InputError
from toss_neo.positions import Axes
from toss_neo.query import Query
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader

_GEOGRAPHIC = ("latitude", "lat"), ("longitude", "lon", "lng", "long")
_FLAT = ("x",), ("y",)


def find_axes(reader: Reader) -> Axes | None:
    """Latitude and longitude, or else x and y, in any case. With neither, a property of points."""
    keys = sorted(reader.one("catalogue")["keys"], reverse=True)  # Lower case comes first.

    def pairs(names: tuple[Sequence[str], ...]) -> list[list[str]]:
        spelt = ([key for name in axis for key in keys if key.lower() == name] for axis in names)
        return list(map(list, product(*spelt)))

    for row in reader.rows("axes", pairs=pairs(_GEOGRAPHIC) + pairs(_FLAT)):
        geographic = row["crs"].startswith("wgs") if row["crs"] else row["keys"] not in pairs(_FLAT)
        return Axes(tuple(row["keys"]), geographic)
    return None


def axes_for(reader: Reader, query: Query) -> Axes | None:
    """The axes if the query needs positions, after checking that its place lies on them."""
    if not (query.near or query.apart is not None):
        return None
    if (axes := find_axes(reader)) is None:
        raise InputError(
            f"{'--near' if query.near else '--apart'} needs positions, and no object has one. "
            "Import numbers called latitude and longitude, or x and y."
        )
    if axes.geographic and query.near:
        north, east, km = (f"{number:.10g}" for number in query.near)
        if abs(query.near[0]) > 90 >= abs(query.near[1]):
            raise InputError(
                f"A latitude lies from -90 to 90, and {north} does not. If latitude and longitude "
                f"are swapped, write --near {east},{north},{km}."
            )
        if abs(query.near[0]) > 90 or abs(query.near[1]) > 360:
            raise InputError(
                f"This graph's positions are degrees, and {north},{east} is no latitude and "
                "longitude. Write it as --near 38.5,-121.5,30."
            )
    return axes


def placed(reader: Reader, axes: Axes, nodes: Sequence[int], near: Sequence[float] | None) -> Row:
    """The `nodes` that have a position and are `near` a place, as `near.cypher` gives them."""
    return reader.one(
        "near",
        nodes=nodes,
        keys=list(axes.keys),
        geographic=axes.geographic,
        place=list(near[:2]) if near else [0.0, 0.0],
        radius=near[2] + axes.slack(near, near[2]) if near else None,
    )

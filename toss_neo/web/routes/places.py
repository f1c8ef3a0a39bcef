"""Where on earth the map is: the towns in view, and a place by its name or its coordinates."""

import re
from contextlib import suppress
from math import isfinite
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel

from toss_neo.positions import Position
from toss_neo.report.towns import Town, find_towns, towns_in
from toss_neo.text.degrees import read_degrees

router = APIRouter(tags=["For the page"])
Latitude = Annotated[float, Query(ge=-90, le=90)]
Longitude = Annotated[float, Query(ge=-180, le=180)]

_IN_VIEW, _FOUND = 200, 6


class Place(BaseModel):
    """A town, or a pair of coordinates."""

    name: str
    region: str = ""
    position: Position


@router.get("/towns")
def towns(south: Latitude, west: Longitude, north: Latitude, east: Longitude) -> list[Place]:
    """The largest towns in a box. With `west` above `east` it crosses the antimeridian."""
    return list(map(_place, towns_in(south, west, north, east, _IN_VIEW)))


@router.get("/places")
def places(text: Annotated[str, Query(max_length=200)], geographic: bool = True) -> list[Place]:
    """The place that a text gives the coordinates of, or else the towns of that name."""
    if position := coordinates(text, geographic=geographic):
        return [Place(name="{:.10g}, {:.10g}".format(*position), position=position)]
    return list(map(_place, find_towns(text, _FOUND))) if geographic else []


def coordinates(text: str, *, geographic: bool) -> Position | None:
    """A latitude and a longitude as people write them, or an x and a y. None if it is not clear.

    >>> coordinates("32°54'N 116°54'W", geographic=True), coordinates("3, 400", geographic=False)
    ((32.9, -116.9), (3.0, 400.0))
    """
    readings = set()
    for gap in re.finditer(r"\s*[,;]\s*|\s+", text := text.strip()):
        first, second = text[: gap.start()], text[gap.end() :]
        with suppress(ValueError):
            if geographic:
                north, east = read_degrees(first, "NS"), read_degrees(second, "EW")
                readings |= {(north, east)} if abs(north) <= 90 and abs(east) <= 360 else set()
            elif isfinite(float(first) + float(second)):
                readings.add((float(first), float(second)))
    return readings.pop() if len(readings) == 1 else None


def _place(town: Town) -> Place:
    return Place(name=town.name, region=town.region, position=(town.latitude, town.longitude))

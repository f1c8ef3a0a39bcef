"""What the page shows before any question: its form, the tasks, the network and its objects."""

from functools import lru_cache
from itertools import chain
from typing import Annotated, Literal
from urllib.parse import urlsplit

from fastapi import APIRouter, Body, Query
from pydantic import BaseModel

from toss_neo import Excerpt
from toss_neo.report import towns
from toss_neo.report.members import stored_text
from toss_neo.report.placement import lay_out
from toss_neo.report.words import figure
from toss_neo.web.context import Server
from toss_neo.web.form import Field, fields
from toss_neo.web.options import MAX_FILE_BYTES

router = APIRouter(tags=["For the page"])


class BaseMap(BaseModel):
    """The tiles behind the map. They are `on` from the start only if the user named them."""

    name: str
    tiles: str
    host: str
    credit: str | None
    credit_link: str | None
    on: bool


class Setup(BaseModel):
    """The options of a question, and what this server allows."""

    fields: list[Field]
    allow_save: bool
    tiles: str | None
    tiles_credit: str | None
    base_map: BaseMap
    towns_credit: str = towns.CREDIT
    max_file_bytes: int = MAX_FILE_BYTES


class Version(BaseModel):
    """A state of the database."""

    version: str


class Task(BaseModel):
    """A task, and how many objects can do it."""

    task: str
    objects: int


class Property(BaseModel):
    """A property that objects or links have."""

    of: Literal["objects", "links"]
    property: str
    numeric: bool
    examples: list[str]


class Description(BaseModel):
    """One object, as text."""

    id: str
    name: str | None
    properties: list[tuple[str, str]]
    accuracy: list[tuple[str, str]]


class Network(BaseModel):
    """Objects to draw. `links` holds two indexes for each link, and `y` runs downwards.

    On the `earth`, x is the longitude and y is Mercator's, in degrees. On a `plane` they are the
    objects' x and -y. With `layout` they mean nothing.
    """

    space: Literal["earth", "plane", "layout"]
    whole: bool
    ids: list[str]
    names: list[str | None]
    x: list[float]
    y: list[float]
    placed: list[bool]
    links: list[int]


@router.get("/setup")
async def setup(server: Server) -> Setup:
    """What the page builds its form from. It needs no database."""
    serving, own = server.serving, bool(server.serving.tiles)
    base_map = BaseMap(
        name="Base map" if own else "OpenStreetMap",
        tiles=serving.base_map,
        host=urlsplit(serving.base_map).netloc,
        credit=serving.tiles_credit if own else "© OpenStreetMap contributors",
        credit_link=None if own else "https://www.openstreetmap.org/copyright",
        on=own,
    )
    return Setup(fields=fields(), base_map=base_map, **vars(serving))


@router.get("/version")
def version(server: Server) -> Version:
    """It changes with every write, so that the page knows when to read the graph again."""
    return Version(version=server.graph.version())


@router.get("/tasks")
def tasks(
    server: Server, text: str = "", limit: Annotated[int, Query(ge=1, le=1000)] = 50
) -> list[Task]:
    """The tasks whose name holds `text`, the most served first."""
    rows = server.graph.tasks(text, limit=limit).to_numpy().tolist()
    return [Task(task=str(task), objects=count) for task, count in rows]


@router.get("/properties")
def properties(server: Server) -> list[Property]:
    """The properties that a question can name, from a sample of the graph."""
    return [
        Property(of=of, property=name, numeric=numeric, examples=list(map(stored_text, examples)))
        for of, name, numeric, examples in server.graph.properties().to_numpy().tolist()
    ]


@router.get("/object")
def describe(server: Server, id: str) -> Description:
    """An object's properties and accuracies."""
    found = server.graph.describe(id)
    return Description(
        id=str(found.id),
        name=found.name,
        properties=[(key, stored_text(value)) for key, value in found.properties.items()],
        accuracy=[(task, figure(weight)) for task, weight in found.accuracy.items()],
    )


@router.post("/network")
def network(
    server: Server,
    around: Annotated[list[str], Body(max_length=2000)],
    link_where: Annotated[tuple[str, ...], Body()] = (),
) -> Network:
    """All of a small network, and of a large one what is `around` some ids."""
    return _laid_out(server.graph.excerpt(around, link_where=link_where))


@lru_cache(maxsize=2)  # A layout can take a second, and each load of the page asks for the same.
def _laid_out(excerpt: Excerpt) -> Network:
    points, placed = lay_out(excerpt.positions, excerpt.links, geographic=excerpt.geographic)
    return Network(
        space="layout" if not placed.any() else "earth" if excerpt.geographic else "plane",
        whole=excerpt.whole,
        ids=list(map(str, excerpt.ids)),
        names=list(excerpt.names),
        x=points.real.tolist(),
        y=points.imag.tolist(),
        placed=placed.tolist(),
        links=list(chain.from_iterable(excerpt.links)),
    )

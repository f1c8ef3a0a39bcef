"""A synthetic graph of any size, written in each form that an import reads."""

import json
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import xlwt

Record = dict[str, Any]

_ODS = "urn:oasis:names:tc:opendocument:xmlns"


class Form(NamedTuple):
    """How to write a file with so many objects, and the option of a reader that takes it."""

    write: Callable[[Path, int], object]
    option: str
    settings: Record = {}  # noqa: RUF012


def _nodes(size: int) -> list[Record]:
    return [{"id": f"n{n}", "floor": n % 9, "rain": (n % 997 + 1) / 1000} for n in range(size)]


def _neighbours(node: int, size: int) -> list[str]:
    return [f"n{(node + step) % size}" for step in (1, 7)]


def _graph(size: int) -> "nx.Graph[str]":
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from((node.pop("id"), node) for node in _nodes(size))
    for n in range(size):
        graph.add_edges_from(
            (f"n{n}", other, {"lqi": n % 200 + 1}) for other in _neighbours(n, size)
        )
    return graph


def _node_link(size: int) -> Record:
    links = [{"source": a, "target": b, **data} for a, b, data in _graph(size).edges(data=True)]
    return {"nodes": _nodes(size), "links": links}


def _nested(size: int) -> list[Record]:
    return [node | {"gps": {"lat": node["rain"], "lon": node["floor"]}} for node in _nodes(size)]


def _geojson(size: int) -> Record:
    point = {"type": "Point", "coordinates": [8.5, 47.5]}
    features = [{"type": "Feature", "properties": node, "geometry": point} for node in _nodes(size)]
    return {"type": "FeatureCollection", "features": features}


def _json(make: Callable[[int], object]) -> Callable[[Path, int], object]:
    return lambda path, size: path.write_text(json.dumps(make(size)))


def _text(header: str, lines: Callable[[int, int], str]) -> Callable[[Path, int], object]:
    return lambda path, size: path.write_text(header + "".join(lines(n, size) for n in range(size)))


def _rows(size: int) -> list[list[Any]]:
    return [["id", "floor", "rain"], *(list(node.values()) for node in _nodes(size))]


def _xls(path: Path, size: int) -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("objects")
    for row, values in enumerate(_rows(size)):
        for column, value in enumerate(values):
            sheet.write(row, column, value)
    book.save(str(path))


def _ods(path: Path, size: int) -> None:
    cell = "<t:table-cell><x:p>{}</x:p></t:table-cell>".format
    rows = "".join(f"<t:table-row>{''.join(map(cell, row))}</t:table-row>" for row in _rows(size))
    spaces = f'xmlns="{_ODS}:office:1.0" xmlns:t="{_ODS}:table:1.0" xmlns:x="{_ODS}:text:1.0"'
    sheet = f'<spreadsheet><t:table t:name="objects">{rows}</t:table></spreadsheet>'
    content = f"<document-content {spaces}><body>{sheet}</body></document-content>"
    _pack(path, {"mimetype": "", "content.xml": content})


def _zip(path: Path, size: int) -> None:
    _pack(path, {"objects.csv": "\n".join(",".join(map(str, row)) for row in _rows(size))})


def _pack(path: Path, members: dict[str, str]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)


def _matrix(path: Path, size: int) -> None:
    """A matrix grows with the square of its objects, so it gets fewer of them."""
    side = round((40 * size) ** 0.5)
    lines = (",".join("01"[abs(row - at) == 1] for at in range(side)) for row in range(side))
    path.write_text("\n".join(lines))


def _kml(path: Path, size: int) -> None:
    mark = (
        "<Placemark><name>n{}</name><Point><coordinates>8.5,47.5</coordinates></Point></Placemark>"
    )
    path.write_text(f"<kml>{''.join(map(mark.format, range(size)))}</kml>")


def _log(n: int, _: int) -> str:
    return "".join(f"n{n},2024-01-0{day},{task},{n % 50}\n" for day in (1, 2) for task in "ab")


FORMS = {
    "node-link JSON": Form(_json(_node_link), "path"),
    "GraphML": Form(lambda path, size: nx.write_graphml(_graph(size), path), "path"),
    "GEXF": Form(lambda path, size: nx.write_gexf(_graph(size), path), "path"),
    "GML": Form(lambda path, size: nx.write_gml(_graph(size), path), "path"),
    "nested JSON array": Form(_json(_nested), "objects"),
    "GeoJSON": Form(_json(_geojson), "objects"),
    "KML": Form(_kml, "objects"),
    "printed table": Form(_text("|id|n|\n|--|--|\n", lambda n, _: f"|n{n}|{n}|\n"), "objects"),
    "NetworkX's edge list": Form(
        lambda path, size: nx.write_edgelist(_graph(size), path), "social"
    ),
    ".xls": Form(_xls, "objects"),
    ".ods": Form(_ods, "objects"),
    "zip": Form(_zip, "objects"),
    "Neo4j's headers": Form(_text(":ID,ports:int[]\n", lambda n, _: f"n{n},{n};80\n"), "objects"),
    "adjacency list": Form(
        _text("", lambda n, size: f"n{n} {' '.join(_neighbours(n, size))}\n"),
        "social",
        {"social_form": "lists"},
    ),
    "adjacency matrix": Form(_matrix, "social"),
    "lists of tasks": Form(
        _text("id,skills\n", lambda n, _: f"n{n},t{n % 50}|u{n % 7}\n"), "accuracy"
    ),
    "memberships": Form(
        _text("id,project\n", lambda n, _: f"n{n},p{n // 5}\n"), "social", {"sharing": "project"}
    ),
    "log of measurements": Form(_text("id,date,parameter,value\n", _log), "reports"),
}

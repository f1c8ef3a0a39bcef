"""The features of GeoJSON (RFC 7946) and the placemarks of KML, as records with a position."""

import json
import re
from collections.abc import Iterator
from typing import IO, Any

from toss_neo.errors import InputError
from toss_neo.importers.cells.geometry import (
    AREA,
    OF_A_SHAPE,
    Part,
    in_degrees,
    middle,
    stretch,
    system,
)
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.documents.records import Row
from toss_neo.importers.formats.xml_events import elements
from toss_neo.importers.reading import Reading
from toss_neo.limits import MAX_NESTING

_WGS84 = re.compile(r"(?i)(?:.*\b(?:CRS:?84|4326|4979))?")
# National grids and UTM stay within a tenth of this in the area that they are meant for.
_MOST_STRETCH = 0.01


def is_feature(record: dict[str, Any]) -> bool:
    """Whether a record is a GeoJSON feature."""
    return record.get("type") == "Feature" and "geometry" in record


def feature_records(
    features: list[Row], crs: Any, reading: Reading, findings: Findings
) -> list[Row]:
    """Each feature's id, properties and position. `crs` is that member of GeoJSON 2008."""
    match crs:
        case {"properties": {"code": int() | str() as code}}:
            crs = f"EPSG:{code}"
        case {"properties": {"name": crs} | {"href": crs}}:
            pass
    name, options, crs = reading.name, findings.options, str(crs or "")
    # With --crs, the coordinates stay as they are until the positions are read.
    is_usual, known = _WGS84.fullmatch(crs), None
    try:
        known = None if is_usual or options.crs else system(crs)
    except InputError as unknown:
        if not (reading.is_fixed or "x" in options.columns):
            findings.warn(f"{name}: {unknown} To keep x and y, use --column x=x --column y=y.")
    on_globe = not options.crs and bool(is_usual or (known and known.is_geographic))
    records, placed, points, shapes = [], [], [], 0
    for feature in features:
        record = {"id": feature["id"]} if feature.get("id") is not None else {}
        if isinstance(properties := feature.get("properties"), dict):
            record |= properties
        records.append(record)
        try:
            if parts := _parts(feature.get("geometry")):
                is_shape = len(parts) + len(parts[0]) > 2
                if findings.for_sites and (polygons := _polygons(feature["geometry"], parts)):
                    record[AREA] = json.dumps(polygons)
                shapes += is_shape and AREA not in record
                points.append(middle(parts, on_globe=on_globe) if is_shape else parts[0][0])
                placed.append(record)
        except (ValueError, OverflowError):
            raise InputError(
                f"{name}, record {len(records)}: a coordinate is not a number."
            ) from None
    is_settled = reading.is_fixed or options.columns.keys() & {"latitude", "x"}
    if points and on_globe and known:
        points = [*zip(*in_degrees(crs, *zip(*points, strict=True)), strict=True)]
    elif not (on_globe or options.crs):
        findings.guess(name, "Its coordinates are not in degrees, so they are stored as x and y.")
    if points and known and known.is_projected and not is_settled:
        times = stretch(crs, *max(points, key=lambda point: abs(point[1])))
        if abs(times - 1) > _MOST_STRETCH:
            findings.warn(
                f"{name}: in {shown(known.name)}, x and y make a distance here {times:.3g} times "
                "as long as it is. To have degrees, and distances in km, use --crs "
                f"{known.to_string()}. To keep the map's units, use --column x=x --column y=y."
            )
    axes = ["longitude", "latitude"] if on_globe else ["x", "y"]
    pairs = list(zip(placed, points, strict=True))
    if any(row.get(a, at) != at for row, point in pairs for a, at in zip(axes, point, strict=True)):
        axes = [OF_A_SHAPE + axis for axis in axes]
    for record, point in pairs:
        record.update(zip(axes, point, strict=True))
    if shapes and not is_settled:
        findings.warn(
            f"{name}: {shapes:,} of its features are lines or areas, and each is placed at the "
            "middle of its bounding box. Confirm that with --column "
            f"{'longitude' if on_globe else 'x'}={axes[0]} --column "
            f"{'latitude' if on_globe else 'y'}={axes[1]}, or name properties there."
        )
    return records


def _polygons(geometry: Any, parts: list[Part]) -> list[list[Part]]:
    """The rings of each polygon, if the shape is an area."""
    match geometry:
        case {"type": "MultiPolygon", "coordinates": list(polygons)}:
            return list(map(_parts, polygons))
        case {"type": "Polygon"}:
            return [parts]
        case list() if all(len(part) > 3 and part[0] == part[-1] for part in parts):  # From KML.
            return [parts]
    return []


def _parts(geometry: Any) -> list[Part]:
    parts, level = list[Part](), [geometry]
    for _ in range(MAX_NESTING):
        below = []
        for item in level:
            match item:
                case {"type": "MultiPoint", "coordinates": list(points)}:
                    below += points
                case {"coordinates": inner} | {"geometries": inner}:
                    below.append(inner)
                case [int() | float() | str(), _, *_]:
                    parts.append([_point(item)])
                case [[int() | float() | str(), _, *_], *_]:
                    parts.append([_point(point) for point in item])
                case list():
                    below += item
        if not (level := below):
            break
    return parts


def _point(item: Any) -> tuple[Any, Any]:
    match item:
        case [int() | float() as east, int() | float() as north, *_]:
            return east + 0.0, north + 0.0
        case [str(east), str(north), *_]:
            return float(east), float(north)
    raise ValueError(item)


def placemarks(stream: IO[bytes], name: str) -> Iterator[Row]:
    """The placemarks of KML as features, with their names and extended data."""
    for element, _ in elements(stream, name, "KML"):
        if element.tag == "Placemark":
            data = {tag: element.findtext(tag) for tag in ("name", "description")}
            data |= {one.get("name", ""): one.findtext("value") for one in element.iter("Data")}
            data |= {one.get("name", ""): one.text for one in element.iter("SimpleData")}
            lines = (re.sub(r",\s+", ",", one.text or "") for one in element.iter("coordinates"))
            parts = [[point.split(",") for point in line.split()] for line in lines]
            yield {"type": "Feature", "properties": data, "geometry": parts}
            element.clear()

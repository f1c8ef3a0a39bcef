"""GeoJSON features as records with a position."""

import re
from typing import Any

from toss_neo.importers.findings import Findings
from toss_neo.importers.formats.documents.records import Row
from toss_neo.limits import MAX_NESTING

# GeoJSON is in degrees. Before RFC 7946 a file could name another system, and GIS programs still
# do. EPSG numbers most systems in degrees from 4000 to 4999; 6318 and 7844 are two later ones.
_DEGREES = re.compile(r"CRS:?(?:84|83|27)|EPSG\b.*\b(?:4\d{3}|6318|7844)\b", re.IGNORECASE)


def is_feature(record: dict[str, Any]) -> bool:
    """Whether a record is a GeoJSON feature."""
    return record.get("type") == "Feature" and "geometry" in record


def feature_records(features: list[Row], system: Any, name: str, findings: Findings) -> list[Row]:
    """Each feature's id, properties and position. `system` is the file's `crs` member."""
    axes = ["longitude", "latitude"]
    if system and not _DEGREES.search(str(system)):
        axes = ["x", "y"]
        findings.guess(name, "Its coordinates are not in degrees, so they are stored as x and y.")
    records, shapes = [], 0
    for feature in features:
        record = {"id": feature["id"]} if feature.get("id") is not None else {}
        if isinstance(properties := feature.get("properties"), dict):
            record |= properties
        if points := _points(feature.get("geometry")):
            shapes += len(points) > 1
            for axis, values in zip(axes, zip(*points, strict=True), strict=True):
                record[axis] = values[0] if len(points) == 1 else _middle(values)
        records.append(record)
    if shapes:
        findings.warn(
            f"{name}: {shapes:,} of its features are lines or areas, and each is placed at the "
            "middle of its bounding box. To use properties instead, name them with "
            "--column latitude=NAME --column longitude=NAME."
        )
    return records


def _points(geometry: Any) -> list[tuple[Any, Any]]:
    points, level = [], [geometry]
    for _ in range(MAX_NESTING):
        below = []
        for item in level:
            match item:
                case {"coordinates": inner} | {"geometries": inner}:
                    below.append(inner)
                case [int() | float() | str() as first, int() | float() | str() as second, *_]:
                    points.append((first, second))
                case list():
                    below += item
        if not (level := below):
            break
    return points


def _middle(values: tuple[Any, ...]) -> Any:
    """Halfway between the extremes. A value that is no number is left for the checks to report."""
    odd = [value for value in values if isinstance(value, str) or abs(value) > 1e99]
    return odd[0] if odd else (min(values) + max(values)) / 2

"""A result as JSON. Its fields are a public interface: add to them, and never change one."""

import json
from dataclasses import asdict
from math import inf, isfinite
from typing import Any

from toss_neo.results.answer import Answer, Coverage, Member


def result_to_dict(result: Answer) -> dict[str, Any]:
    """Plain data that `json.dumps` takes."""
    diameter = result.diameter
    data = {
        "status": result.status,
        "objective": result.objective,
        "upper_bound": result.upper_bound,
        "members": [_member(member) for member in result.members],
        "totals": result.totals,
        "edges": result.edges,
        "diameter": None if diameter == inf else diameter,
        "reachable": None if diameter is None else diameter != inf,
        "least_degree": result.least_degree,
        "violations": result.violations,
        "alternatives": [
            {
                "objective": other.objective,
                "members": [_member(one) for one in other.members],
                "cost": other.cost,
            }
            for other in result.alternatives
        ],
        "explanation": result.explanation and asdict(result.explanation),
        "query": result.query.to_dict(),
        "method": result.method,
        "stopped": result.stopped,
        "statistics": result.statistics,
        "seconds": round(result.seconds, 6),
        "cost": result.cost,
        "cost_bound": result.cost_bound,
        "property_totals": result.property_totals,
        "relays": result.relays
        and [
            {"id": relay.id, "name": relay.name, "properties": relay.properties}
            for relay in result.relays
        ],
        "routes": [[one.id for one in route] for route in result.routes],
        "reach_routes": [[one.id for one in route] for route in result.reach_routes],
        "weak_points": result.weak_points and [asdict(point) for point in result.weak_points],
        "left_out": result.left_out,
        "warnings": result.warnings,
        "route_length": result.route_length,
        "position": result.position,
        "now": result.now,
    }
    return dict(plain(data), coverage=result.coverage and _coverage(result.coverage))


def dumps(data: Any, *, indent: int | None = None) -> str:
    """Strict JSON in ASCII, which any terminal and any pipe carries."""
    return json.dumps(plain(data), indent=indent, allow_nan=False)


def plain(value: Any) -> Any:
    """Dates become ISO text, and the floats that JSON lacks become null."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | bytes | bytearray):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    return value.isoformat() if hasattr(value, "isoformat") else str(value)


def _member(member: Member) -> dict[str, Any]:
    return {"id": member.id, "name": member.name, **asdict(member)}


def _coverage(coverage: Coverage) -> dict[str, Any]:
    demands = [
        one._asdict() | {"site": one.site and one.site._asdict()} for one in coverage.demands
    ]
    return {"share": coverage.share, "reachable": coverage.reachable, "demands": demands}

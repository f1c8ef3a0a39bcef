"""The rules about one object or one link alone. Cypher applies them, so no search sees them.

`store/filters/candidates.py` applies those about members, and `store/network/topology.py` those
about the network.
"""

from collections.abc import Mapping
from dataclasses import replace
from decimal import ROUND_CEILING, Context, Decimal
from math import ceil
from typing import Any

from toss_neo.arithmetic import decimal
from toss_neo.errors import InputError
from toss_neo.positions import FARTHEST
from toss_neo.query import Query
from toss_neo.query.comparisons import all_of, alternatives
from toss_neo.query.sites import Site
from toss_neo.solvers.constraints.forms.rule import (
    Change,
    Lookups,
    RouteRule,
    Rule,
    Threshold,
    Unnumbered,
    counted,
    larger,
    measured,
    more_hops,
)


class Tau(Rule):
    name = parameter = "tau"
    strength = 90

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"no accuracy below {query.tau:.6g}"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        hundredths = reversed(range(ceil(decimal(lookups.query.tau) * 100)))
        return Change("tau", [count / 100 for count in hundredths], place=4)


class Near(Rule):
    name, parameter = "near", "radius"
    strength = 95

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        assert query.near
        first, second, radius = query.near
        return f"at most {measured(radius, unit)} from {first:.10g}, {second:.10g}"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        """The distance of each candidate beyond the radius, rounded up to three digits."""
        near, three_digits = lookups.query.near, Context(3, ROUND_CEILING)
        assert near
        distances = lookups.distances(replace(lookups.query, near=(*near[:2], FARTHEST)))
        beyond = {float(three_digits.plus(decimal(far))) for far in distances if far > near[2]}
        return Change("radius", sorted(beyond))

    @classmethod
    def varied(cls, given: Mapping[str, Any], key: str, value: float | Decimal) -> dict[str, Any]:
        if len(near := list(given.get("near") or ())) not in (2, 3):
            raise InputError("A radius needs a place. Add one, as in --near 38.5,-121.5,30.")
        return {"near": (*near[:2], value)}


class Reach(Rule):
    name, parameter = "reach", "reach_hops"
    companions = ("reach_hops", "reach_route", "reach_link_where")
    strength = 75

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        phrases = [f"reaching {all_of(query.reach)}"]
        phrases += [f"in at most {counted(query.reach_hops or 0, 'hop')}"] * (
            query.reach_hops is not None
        )
        phrases += [f"by a route with {query.reach_route}"] * bool(query.reach_route)
        phrases += [f"over {all_of(query.reach_link_where)}"] * bool(query.reach_link_where)
        return " ".join(phrases)

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change | None:
        hops = lookups.query.reach_hops
        return None if hops is None else Change("reach_hops", more_hops(hops))


class ReachRoute(RouteRule):
    """It is part of `reach`, and has only its number to itself."""

    name = parameter = "reach_route"
    strength = 76
    optional = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return ""


class Range(Rule):
    """It rules a group out only through the rules on what is served."""

    name = parameter = "range"
    companions = ("sites", "site_weight", "area", "spacing")
    strength = 33
    optional = False
    helps = frozenset({"cover", "need", "cover_share"})

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        points = sum(isinstance(place, Site) for place in query.sites)
        watched = [counted(points, "site")] * bool(points)
        watched += [counted(len(query.sites) - points, "polygon")] * (len(query.sites) > points)
        if area := query.area:
            watched.append(f"{measured(area[2], unit)} around {area[0]:.10g}, {area[1]:.10g}")
        far = query.range if isinstance(query.range, str) else measured(query.range or 0, unit)
        return f"watching {' and '.join(watched)}, with a range of {far}"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change | None:
        far = lookups.query.range
        return Change("range", larger(far)) if isinstance(far, float) else None


class Where(Unnumbered, Threshold):
    name = parameter = "where"
    strength = 80

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"where {all_of(query.where)}"


class Among(Unnumbered):
    name = "among"
    strength = 85

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"among {len(query.among or ()):,} given objects"


class Exclude(Unnumbered):
    name = "exclude"
    strength = 45

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"without {', '.join(query.exclude)}"


class Cheapest(Unnumbered):
    """It is a cost, but it also rules out whoever lacks the property."""

    name = "cheapest"
    strength = 22

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"the least total {query.cheapest}"


class Down(Unnumbered):
    name = "down"
    strength = 50

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"with {', '.join(query.down)} down"


class RelayWhere(Unnumbered, Threshold):
    name = parameter = "relay_where"
    strength = 55

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"through relays with {all_of(query.relay_where)}"


class LinkWhere(Threshold):
    name = parameter = "link_where"
    strength = 60

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"over links with {all_of(query.link_where)}"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change | None:
        """Each looser value that some link has."""
        comparison, *others = alternatives(item)
        if others or not comparison.orders:
            return None
        (limit, levels), side = lookups.link_levels(comparison), comparison.operator[0]
        sign = 1 if side == "<" else -1
        looser = [one for one in levels[::sign] if limit is not None and sign * one >= sign * limit]
        # Digits with no point are read as an integer, so those must be a large float's own.
        looser = [int(one) if abs(one) >= 2**53 else one for one in looser]
        return Change(f"link_where:{comparison.key}{side}=", looser)

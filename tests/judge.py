"""Judge an explanation by brute force, in exact fractions. It shares no logic with the product."""

import shlex
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import ceil

from tests.definition import exactly, parts

# What a query is when it has none of the rules that can be part of a clash.
NO_RULES = {
    **dict.fromkeys(["hops", "survive", "apart", "near", "among", "reach_hops", "cheapest"]),
    **dict.fromkeys(["total", "where", "link_where", "relay_where", "reach"], ()),
    **dict.fromkeys(["include", "exclude", "down"], ()),
    **dict.fromkeys(["cover_share", "route", "reach_route"]),
    **dict.fromkeys(["at_least", "reach_link_where", "not_together"], ()),
    **{"degree": 0, "tau": 0, "cover": False, "connected": False, "need": {}, "per": {}},
}
ITEM_BY_ITEM = ("total", "where", "link_where", "relay_where", "include", "need", "per", "at_least")
ITEM_BY_ITEM += ("not_together",)
WITH_REACH = ("reach_hops", "reach_route", "reach_link_where")


def changed(case, **change):
    return replace(case, query=replace(case.query, top=1, overlap=None, **change))


def has_group(case, **change):
    return any(changed(case, **change).each_valid_group())


def assert_explained(case, why):
    """The clash is minimal, each change works and is the nearest, and none is missing."""
    assert why.complete
    _assert_minimal(case, [] if why.clash[0].startswith("--size") else list(why.clash))
    for one in (*why.suggestions, *why.removals):
        assert changed(case, **one.change).is_valid(int(name[1:]) for name in one.members)

    suggested = {one.parameter: one for one in why.suggestions}
    for parameter, values, change in _ranges(case):
        if one := suggested.pop(parameter, None):
            place = values.index(exactly(one.value))
            assert changed(case, **one.change) == changed(case, **change(values[place]))
            values = values[:place]
        # A looser value keeps every group valid, so the loosest stands for all. A size does not.
        for value in values if "size" in parameter else values[-1:]:
            assert not has_group(case, **change(value)), f"{parameter} = {value} gives a group"
    for text in case.query.total:
        _assert_nearest_total(case, text, suggested)
    assert not suggested

    helped = {name for one in why.suggestions for name in _rules_changed(case, one.change)}
    removable = {
        _name(case, flags)
        for flags in why.clash
        if not flags.startswith("--size") and has_group(case, **_without(case, flags))
    }
    assert {_name(case, one.rule) for one in why.removals} == removable - helped


def _assert_minimal(case, clash):
    assert not has_group(case, **_only(case, clash))
    for rule in clash:
        assert has_group(case, **_only(case, [other for other in clash if other != rule]))


def _name(case, flags):
    """The option behind some flags, and the item of it that they name."""
    flag, *values = shlex.split(flags)
    option = flag.lstrip("-").replace("-", "_")
    if option not in ITEM_BY_ITEM:
        return option, None
    if option == "not_together":
        return option, tuple(values[0].split(","))
    return option, values[0].partition("=")[0] if option in ("need", "per") else values[0]


def _only(case, clash):
    kept = dict(NO_RULES)
    for option, item in (_name(case, flags) for flags in clash):
        value = getattr(case.query, option)
        if isinstance(value, dict):
            value = kept[option] | {item: value[item]}
        elif item:
            value = (*kept[option], item)
        kept[option] = value
    return kept | {name: getattr(case.query, name) for name in WITH_REACH if kept["reach"]}


def _without(case, flags):
    option, item = _name(case, flags)
    value = getattr(case.query, option)
    if isinstance(value, dict):
        return {option: {key: number for key, number in value.items() if key != item}}
    if item:
        return {option: [other for other in value if other != item]}
    return {name: NO_RULES[name] for name in (option, *WITH_REACH * (option == "reach"))}


def _rules_changed(case, change):
    ((option, new),) = change.items()
    old = getattr(case.query, option)
    if option not in ITEM_BY_ITEM:
        return [("reach" if option in WITH_REACH else option, None)]
    if isinstance(old, dict):
        return [(option, key) for key in old if old[key] != new[key]]
    return [(option, item) for item in old if item not in new]


def _ranges(case):
    """Each parameter with the values that the manual says are tried, nearest first."""
    query = case.query

    def plain(name, values, kind=int):
        return name, list(values), lambda value: {name: kind(value)}

    def keyed(option, key, values):
        numbers = getattr(query, option)
        return f"{option}:{key}", list(values), lambda value: {option: numbers | {key: value}}

    fewest = max(2, query.degree + 1, len(query.include))
    yield plain("min_size" if query.min_size else "size", range(query.sizes[0] - 1, fewest - 1, -1))
    hundredths = (Fraction(count, 100) for count in reversed(range(100)))
    yield plain("tau", (tau for tau in hundredths if tau < exactly(query.tau)), float)
    for name in ("hops", "reach_hops"):
        if (hops := getattr(query, name)) is not None:
            yield plain(name, range(hops + 1, hops + 4))
    for name in ("degree", "survive"):
        yield plain(name, reversed(range(getattr(query, name) or 0)))
    if query.apart:  # The cases draw it from 1 to 9, so two digits are tenths.
        tenths = reversed(range(1, ceil(10 * exactly(query.apart))))
        yield plain("apart", (Fraction(count, 10) for count in tenths), float)
    for task, least in query.need.items():
        yield keyed("need", task, range(least - 1, 0, -1))
    for key, most in query.per.items():
        yield keyed("per", key, range(most + 1, query.size + 1))
    if query.cover_share:
        shares = (Fraction(count, 100) for count in reversed(range(1, 100)))
        yield plain(
            "cover_share", (one for one in shares if one < exactly(query.cover_share)), float
        )
    if isinstance(query.range, float):
        yield plain("range", _three_digits_above(exactly(query.range)), float)
    for name in ("route", "reach_route"):
        if limit := getattr(query, name):
            longer = _three_digits_above(parts(limit)[2])
            yield f"{name}:ms", longer, lambda value, name=name: {name: f"ms<={float(value):g}"}
    if query.near:
        x, y, radius = map(exactly, query.near)
        places = filter(None, map(case.position, case.social))
        radii = {_root_to_three_digits((a - x) ** 2 + (b - y) ** 2) for a, b in places}
        beyond = sorted(one for one in radii if one > radius)
        yield "radius", beyond, lambda value: {"near": (*query.near[:2], float(value))}
    for key, _, limit in map(parts, query.link_where):
        levels = {level for *_, level in case.social.edges(data=key) if level < limit}
        yield (
            f"link_where:{key}>=",
            sorted(levels, reverse=True),
            lambda value, key=key: {"link_where": f"{key}>={value}"},
        )


@cache
def _three_digits_above(value):
    """The cases draw it from 0.1 to 9, and a thousand times as much is tried."""
    every = (count * Fraction(10) ** power for power in range(-3, 2) for count in range(100, 1000))
    return [number for number in every if value < number <= 1000 * value]


def _root_to_three_digits(square):
    """Rounded up. The roots that matter lie from 1 to 99."""
    step = Fraction(1, 100 if square <= 100 else 10)
    count = int(float(square) ** 0.5 / step) - 1
    while (count * step) ** 2 < square:
        count += 1
    return count * step


def _assert_nearest_total(case, text, suggested):
    key, operator, _ = parts(text)
    others = [other for other in case.query.total if other != text]
    lifted = changed(case, total=[*others, f"{key}{operator}{'-' * (operator == '>=')}1e399"])
    sums = [case.total(group, key) for group in lifted.valid_groups]
    both = any(parts(other)[0] == key for other in others)
    one = suggested.pop(f"total:{key}{operator * both}", None)
    assert bool(one) == bool(sums), f"{text} has a nearest limit"
    if one:
        nearest = min(sums) if operator == "<=" else max(sums)
        assert set(map(parts, one.change["total"])) == {
            *map(parts, others),
            (key, operator, nearest),
        }
        assert shlex.split(one.flags) == ["--total", one.change["total"][-1]]
        assert exactly(one.value) >= nearest if operator == "<=" else exactly(one.value) <= nearest
        assert abs(exactly(one.value) - nearest) <= abs(nearest) / 10**15 + Fraction(1, 10**323)

"""A query's comparisons as conditions on the graph that a reader sees."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial

from toss_neo.query import Query
from toss_neo.query.comparisons import Comparison, Value, alternatives
from toss_neo.store.session.conditions import Clause, Condition, Context, on_links, on_objects
from toss_neo.store.session.reader import Reader, Step
from toss_neo.store.stored_values import SAMPLE, About, read_values
from toss_neo.text.kinds import LINK_PREFIX, Kind

_LONG_AGO = Value("now-52000w")


def object_condition(reader: Reader, comparisons: Sequence[str], name: str) -> Condition:
    """That a node passes every comparison. The names of the parameters begin with `name`."""
    return condition(reader, list(map(alternatives, comparisons)), "objects", name)


def link_condition(reader: Reader, comparisons: Sequence[str], name: str) -> Condition:
    """That both directions of a link pass every comparison, or one does if it is one-way."""
    return condition(reader, list(map(alternatives, comparisons)), "links", name)


def passing(
    reader: Reader, nodes: Sequence[int], comparisons: Sequence[str], flag: str = "--where"
) -> list[int]:
    """The nodes that pass every comparison that was given with `flag`, in their order."""
    if not comparisons:
        return list(nodes)
    where = object_condition(reader, comparisons, flag.strip("-").replace("-", "_"))
    return list(reader.one("where", clauses={"where": where}, nodes=nodes, comparisons=[])["nodes"])


def passing_steps(query: Query, nodes: Sequence[int]) -> list[Step]:
    """Who of some nodes passes `where`, and who each comparison of `at_least`, to send ahead."""
    asked = [("--where", query.where), *(("--at-least", (text,)) for _, text in query.quotas)]
    return [partial(passing, nodes=nodes, comparisons=some, flag=flag) for flag, some in asked]


def kind_of(reader: Reader, key: str, about: About = "objects") -> Kind:
    """How the import found a property to be written."""
    return Kind.parse(reader.kinds.get(LINK_PREFIX * (about == "links") + key))


def condition(reader: Reader, clauses: Sequence[Clause], about: About, name: str) -> Condition:
    """That a node or a link passes one comparison of each clause."""
    every = [one for clause in clauses for one in clause]
    kinds = {one.key: kind_of(reader, one.key, about) for one in every}
    moving = (one.key for one in every if one.orders and one.uses_now)
    timeless = [key for key in moving if not _holds_times(reader, about, key)]
    write = on_links if about == "links" else on_objects
    return write(clauses, Context(reader.now, kinds, timeless), name)


def now_if_used(reader: Reader, query: Query) -> datetime | None:
    """What `now` meant, if any comparison has that word."""
    texts = [*query.comparisons, *reader.schema.accuracy_where]
    every = (one for text in texts for one in alternatives(text))
    return reader.now if any(one.uses_now for one in every) else None


def _holds_times(reader: Reader, about: About, key: str) -> bool:
    """A sample settles most cases. Only a scan can show that none does."""
    if (about, key) not in reader.holds_times:
        sample = read_values(reader, about, key, scanned=SAMPLE)
        if not (found := sample.has_times or not sample):
            write = on_links if about == "links" else on_objects
            any_time = write([[Comparison(key, ">", (_LONG_AGO,))]], Context(reader.now), "wanted")
            found = bool(read_values(reader, about, key, limit=1, wanted=any_time))
        reader.holds_times[about, key] = found
    return reader.holds_times[about, key]

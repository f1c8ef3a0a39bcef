"""What a database holds, from Neo4j's own counts and a sample of each label and type."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from toss_neo.arithmetic import is_amount
from toss_neo.schema import STORED_FORM, Schema
from toss_neo.store.session.database import Database, Row
from toss_neo.store.session.reader import Reader

# Set by hand, to take a few hundredths of a second for each label and type.
_NODES, _EDGES_SCANNED, _EDGES_READ = 1_000, 20_000, 250
_OURS = {"TossMeta", "TossGroup", "TossLock", "TossOld", "TossNewObject", "TossNewTask"}


@dataclass
class Sample:
    """Some nodes or relationships: how many, and the values that they hold under each key."""

    size: int = 0
    values: defaultdict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))

    def add(self, holders: Iterable[Iterable[tuple[str, Any]]]) -> None:
        """Take in more, each as its keys and values."""
        for properties in holders:
            self.size += 1
            for key, value in properties:
                if value == value and not key.startswith("toss_"):  # NaN is no value.
                    self.values[key].append(value)

    def holding(self, *types: type) -> list[str]:
        """The keys whose values are all of these types."""
        return sorted(key for key, own in self.values.items() if {*map(type, own)} <= {*types})

    def lacks_a_positive(self, key: str) -> bool:
        """Whether some have 0 or nothing under a key of numbers."""
        return sum(value > 0 for value in self.values[key]) < self.size

    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest of each key that holds only numbers."""
        numeric = (key for key, own in sorted(self.values.items()) if all(map(is_amount, own)))
        return {key: (min(self.values[key]), max(self.values[key])) for key in numeric}


@dataclass
class Pattern:
    """The relationships of one type between two labels.

    Attributes:
        count: How many there are, which is an estimate if the type has more than were scanned.
        fan_out, fan_in: How many of them a node has that starts any, or that ends any.
    """

    type: str
    start: str
    end: str
    count: float = 0
    fan_out: float = 0
    fan_in: float = 0
    sample: Sample = field(default_factory=Sample)

    def __str__(self) -> str:
        return f"{self.count:,.0f} (:{self.start})-[:{self.type}]->(:{self.end})"


class Survey:
    """A node with several labels counts under its main one: a `preferred` one, or the commonest.

    Attributes:
        counts: How many nodes have each label.
        labels: The main labels, commonest first.
    """

    def __init__(self, database: Database, preferred: Sequence[str] = ()) -> None:
        catalogue = Reader(database, STORED_FORM).one("catalogue")
        self._rows = {
            label: Reader(database, Schema(object_label=label)).one("survey/label", limit=_NODES)
            for label in catalogue["labels"]
            if label not in _OURS
        }
        self.counts = {label: row["count"] for label, row in self._rows.items() if row["count"]}
        sets = {frozenset(node["labels"]) for row in self._rows.values() for node in row["sample"]}
        # A label such as Resource, which every node has beside its own, tells nothing.
        on_all = frozenset.intersection(*sets) if len(sets) > 1 else frozenset()
        on_all = frozenset() if on_all in sets else on_all
        self._order = sorted(
            self.counts,
            key=lambda one: (one not in preferred, one in on_all, -self.counts[one], one),
        )
        self.labels = [one for one in self._order if one in set(map(self._main, sets))]
        patterns: dict[tuple[str, str, str], Pattern] = {}
        for name in catalogue["types"]:
            reader = Reader(database, Schema(social_types=name))
            row = reader.one("survey/type", scanned=_EDGES_SCANNED, limit=_EDGES_READ)
            for part in row["sample"]:
                key = name, self._main(part["starts"]), self._main(part["ends"])
                if all(key):
                    _add(patterns.setdefault(key, Pattern(*key)), part, row["count"])
        self.patterns = sorted(patterns.values(), key=lambda one: (-one.count, str(one)))

    def sample(self, labels: Iterable[str]) -> Sample:
        """The properties of the first nodes of each of some labels."""
        sample = Sample()
        sample.add(node["properties"] for label in labels for node in self._rows[label]["sample"])
        return sample

    def other_labels(self, labels: Sequence[str]) -> list[str]:
        """Those that some nodes of these labels have too."""
        sets = (node["labels"] for row in self._rows.values() for node in row["sample"])
        beside = {one for own in sets if set(own) & set(labels) for one in own}
        return [one for one in self._order if one in beside - set(labels)]

    def _main(self, labels: Iterable[str]) -> str:
        return min(self.counts.keys() & labels, key=self._order.index, default="")


def _add(pattern: Pattern, part: Row, of_its_type: int) -> None:
    pattern.count += part["count"] * max(of_its_type / _EDGES_SCANNED, 1)
    pattern.fan_out = max(pattern.fan_out, part["count"] / part["from"])
    pattern.fan_in = max(pattern.fan_in, part["count"] / part["to"])
    pattern.sample.add(part["properties"])

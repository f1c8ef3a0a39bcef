"""What objects or links hold under one key, by type."""

from dataclasses import dataclass
from typing import Literal

from toss_neo.store.session.conditions import ISO_TEXT, Condition
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader

About = Literal["objects", "links"]

TIMES = ("DATE", "LOCAL DATETIME", "ZONED DATETIME", "LOCAL TIME")
SAMPLE = 1000
ALL = 2**62


@dataclass(frozen=True)
class Held:
    """What some objects or links hold under one key, as `cypher/object_values.cypher` tells it."""

    types: list[Row]

    def __len__(self) -> int:
        return sum(row["count"] for row in self.types)

    @property
    def passing(self) -> int:
        """How many pass the comparison."""
        return sum(row["passing"] for row in self.types)

    @property
    def texts(self) -> list[str]:
        """Some of the texts, those in lists too."""
        lists = self.of("LIST").get("examples", ())
        items = [*self.of("STRING").get("examples", ()), *(item for one in lists for item in one)]
        return [item for item in dict.fromkeys(items) if isinstance(item, str)]

    @property
    def has_times(self) -> bool:
        """Whether some are times, or numbers or texts that can stand for times."""
        return bool(self.of("NUMBER", *TIMES)) or any(map(ISO_TEXT.fullmatch, self.texts))

    def of(self, *types: str) -> Row:
        """The row of the commonest of these types. It is empty if nobody holds one."""
        rows = [
            row
            for row in self.types
            if row["type"].removesuffix(" NOT NULL").partition("<")[0] in types
        ]
        return max(rows, key=lambda row: row["count"], default={})

    def only(self, *types: str) -> bool:
        """Whether every value is of one of these types."""
        return all(Held([row]).of(*types) for row in self.types)


def read_values(
    reader: Reader,
    about: About,
    key: str,
    *,
    scanned: int = ALL,
    limit: int = ALL,
    relays: bool = True,
    **clauses: Condition,
) -> Held:
    """Those of the first `scanned` holders, up to `limit` that have the key and are `wanted`."""
    name = "link_values" if about == "links" else "object_values"
    row = reader.one(name, clauses=clauses, key=key, scanned=scanned, limit=limit, relays=relays)
    return Held(row["types"])

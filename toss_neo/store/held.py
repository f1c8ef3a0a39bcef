"""A summary of the values of one property."""

from dataclasses import dataclass

from toss_neo.store.session.database import Row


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

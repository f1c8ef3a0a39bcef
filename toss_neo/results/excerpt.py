"""As much of the network as a picture can show."""

from dataclasses import dataclass

from toss_neo.positions import Position
from toss_neo.query import Id


@dataclass(frozen=True, kw_only=True, repr=False)
class Excerpt:
    """Some objects and the links among them. `ids`, `names` and `positions` are in one order.

    Attributes:
        positions: Latitude and longitude, or x and y, or None for an object that has none.
        links: Each linked pair once, as two indexes into `ids`.
        geographic: Whether positions are degrees.
        whole: Whether this is all of the network.
    """

    ids: tuple[Id, ...]
    names: tuple[str | None, ...]
    positions: tuple[Position | None, ...]
    links: tuple[tuple[int, int], ...]
    geographic: bool
    whole: bool

    def __repr__(self) -> str:
        return f"Excerpt({len(self.ids)} objects, {len(self.links)} links, whole={self.whole})"

"""What a query returns. Having no group is a result too, never an exception."""

from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Self

from toss_neo.report.files import write_text
from toss_neo.report.json import dumps, result_to_dict
from toss_neo.report.rows import member_frame
from toss_neo.results.answer import Answer

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Answer):
    """The answer to a query, with the ways to show it. `Answer` describes its attributes."""

    def after(self, plan: Answer) -> Self:
        """This result as the successor of another plan, whose members keep their numbers."""
        return replace(self, earlier=dict(zip(plan.numbers.values(), plan.members, strict=True)))

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data, which is what `--format json` prints."""
        return result_to_dict(self)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each member: `id`, `name`, `alpha`, its accuracies, then named properties."""
        return member_frame(self)

    def to_geojson(self, path: str | PathLike[str] | None = None) -> dict[str, Any]:
        """The plan as a GeoJSON feature collection. With `path`, it is written there too.

        Raises:
            InputError: The members have no latitude and longitude.
        """
        from toss_neo.report.geojson import feature_collection  # Shapely loads only for this.

        collection = feature_collection(self)
        if path is not None:
            write_text(path, dumps(collection) + "\n")
        return collection

    def to_html(self, path: str | PathLike[str] | None = None) -> str:
        """A report with a map, to print. It needs no network. With `path`, it is written there."""
        from toss_neo.report.html import page  # Jinja and SciPy load only for a page.

        text = page(self)
        if path is not None:
            write_text(path, text)
        return text

    def to_subgraph(self) -> Any:
        """The members, the tasks and the edges among them, as a `py2neo.Subgraph`."""
        from toss_neo.importers.sources.py2neo import to_subgraph

        return to_subgraph(self)

    def _repr_html_(self) -> str:
        from toss_neo.report.html import fragment

        return fragment(self)

    def __repr__(self) -> str:
        ids = [member.id for member in self.members]
        return f"Result(status={self.status!r}, objective={self.objective}, members={ids})"

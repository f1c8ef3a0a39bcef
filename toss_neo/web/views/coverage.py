"""What a group watches, site by site, and what would be lost without each member."""

from pydantic import BaseModel

from toss_neo import Result
from toss_neo.positions import Position
from toss_neo.query.sites import Site
from toss_neo.report.words import percent

_DIGITS = 4


class Loss(BaseModel):
    """The demands whose value falls without a member, and what is `left` of each."""

    demands: list[int]
    left: list[float]
    sentence: str


class TaskShare(BaseModel):
    """How much of the sites' weight is watched for one task."""

    task: str
    text: str


class CoverageView(BaseModel):
    """`values` run by task and then by site. The sites after the first `points` are a grid."""

    tasks: list[TaskShare]
    sites: list[Position]
    names: list[str | None]
    points: int
    values: list[float]
    losses: dict[str, Loss]


def coverage_view(result: Result) -> CoverageView | None:
    """The view of a result that has a group and sites."""
    if not (found := result.coverage) or not (sites := found.sites):
        return None
    shares = {task: found.share_of(task) for task in result.query.tasks}
    return CoverageView(
        tasks=[TaskShare(task=task, text=percent(one)) for task, one in shares.items()],
        sites=[site[:2] for site in sites],
        names=[site.name for site in sites],
        points=sum(isinstance(place, Site) for place in result.query.sites),
        values=[_short(demand.value) for demand in found.demands],
        losses={
            str(member): Loss(
                demands=list(loss.demands),
                left=list(map(_short, loss.left)),
                sentence=_sentence(found.share, loss.share),
            )
            for member, loss in found.losses.items()
        },
    )


def _short(value: float) -> float:
    """Few digits keep the answer small. What is above 0 stays so."""
    return float(f"{value:.{_DIGITS}g}")


def _sentence(share: float, alone: float) -> str:
    if not alone:
        return "Without it, as much is still watched."
    left = round(max(share - alone, 0), 12)
    return f"Without it, what is watched falls from {percent(share)} to {percent(left)}."

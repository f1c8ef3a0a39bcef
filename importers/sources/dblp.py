"""The paper's DBLP recipe (section 6.1): authors are objects, and title words are tasks."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from os import fspath

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.sheets.findings import listed, warn
from toss_neo.importers.sheets.numbers import rounded_share
from toss_neo.importers.sources.dblp_xml import Paper, read_papers
from toss_neo.importers.tables import Tables
from toss_neo.text.files import FilePath

_WORD = re.compile(r"[a-z]{3,}")
STOP_WORDS = frozenset(
    """and are based between can does for from how into its new not over that the their through
    toward towards under using via what when with without""".split()  # noqa: SIM905
)


def read_dblp(
    path: FilePath,
    *,
    venues: Collection[str] = (),
    from_year: int | None = None,
    to_year: int | None = None,
    min_papers: int = 3,
    min_shared: int = 2,
    min_titles: int = 2,
) -> Tables:
    """Build a graph from dblp.xml or its gzip, in one pass over the file.

    An author's accuracy for a word is the number of their titles that use it, over the largest
    such number of any object.

    Args:
        path: The file. It needs no DTD.
        venues: Keep only these: book titles, journals, or parts of keys, as `kdd` or `conf/kdd`.
        from_year: Keep only papers of this year or later.
        to_year: Keep only papers of this year or earlier.
        min_papers: The papers that make an author an object.
        min_shared: The papers together that link two authors.
        min_titles: The titles with a word that give an author that task.
    """
    from toss_neo.importers.sources.authorship import Authorship  # Only this needs scipy.

    for flag, value in {"papers": min_papers, "shared": min_shared, "titles": min_titles}.items():
        if not isinstance(value, int | np.integer) or value < 1:
            raise InputError(f"--min-{flag} takes a whole number of 1 or more, not {value!r}.")
    if from_year is not None and to_year is not None and from_year > to_year:
        raise InputError(f"--from-year {from_year} is after --to-year {to_year}.")

    notes: Counter[str] = Counter()
    papers = _in_venues(read_papers(path), [venues] if isinstance(venues, str) else venues, notes)
    with Authorship() as authorship:
        for paper in _in_years(papers, from_year, to_year, notes):
            if paper.authors:
                authorship.add(paper.authors, set(_WORD.findall(paper.title.lower())) - STOP_WORDS)
            else:
                notes["records with no author skipped"] += 1
        if not authorship.authors:
            hint = "Check --venue, --from-year and --to-year." if notes else "Is it dblp.xml?"
            raise InputError(f"{fspath(path)} has no paper with an author to import. {hint}")
        names, shared, uses = authorship.count(min_papers, min_shared, min_titles)

    notes["authors with too few papers dropped"] = len(authorship.authors) - len(names)
    if not names:
        warn(f"No author has {min_papers} papers, so the graph is empty. Lower --min-papers.")
    words, tasks = np.unique(uses.columns, return_inverse=True)
    most = np.zeros(len(words), dtype=np.int64)
    np.maximum.at(most, tasks, uses.counts)
    return Tables.from_codes(
        pd.DataFrame({"id": names, "name": names}, dtype=str),
        pd.Index(list(authorship.words), dtype=str)[words],
        (shared.rows, shared.columns),
        (uses.rows, tasks, rounded_share(uses.counts, most[tasks])),
        +notes,
    )


def _in_venues(
    papers: Iterable[Paper], venues: Collection[str], notes: Counter[str]
) -> Iterator[Paper]:
    wanted = {venue.casefold(): venue for venue in venues}
    unmet = dict(wanted)
    for paper in papers:
        series = paper.key.casefold().split("/")[:2]
        # A conference in several volumes is `ICDE (1)`, `ICDE (2)`.
        title = paper.venue.casefold()
        names = {title, title.partition(" (")[0], "/".join(series), *series[1:]}
        if wanted and names.isdisjoint(wanted):
            notes["papers in other venues skipped"] += 1
            continue
        for name in names:
            unmet.pop(name, None)
        yield paper
    if unmet:
        warn(f"No paper has the venue {listed(list(unmet.values()))}.")


def _in_years(
    papers: Iterable[Paper], first: int | None, last: int | None, notes: Counter[str]
) -> Iterator[Paper]:
    for paper in papers:
        year = paper.year
        too_early = first is not None and (year is None or year < first)
        too_late = last is not None and (year is None or year > last)
        if too_early or too_late:
            notes["papers of other years skipped"] += 1
        else:
            yield paper

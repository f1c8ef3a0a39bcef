"""The paper's DBLP recipe (section 6.1): authors are objects, and title words are tasks."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from os import fspath

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.assembly.describe import with_report
from toss_neo.importers.cells.numbers import rounded_share
from toss_neo.importers.findings import Findings, listed
from toss_neo.importers.formats.dblp import Paper, People, read_papers
from toss_neo.importers.options import DblpFile, Options
from toss_neo.importers.tables import Tables
from toss_neo.options import keywords_of

_WORD = re.compile(r"[a-z]{3,}")
STOP_WORDS = frozenset(
    """and are based between can does for from how into its new not over that the their through
    toward towards under using via what when with without""".split()  # noqa: SIM905
)


@keywords_of(DblpFile)
def read_dblp(options: DblpFile) -> Tables:
    """Build a graph from dblp.xml or its gzip, in one pass over the file.

    An author's accuracy for a word is the number of their titles that use it, over the largest
    such number of any object. A person with several names is one object, under the first name in
    their person record. A name on a disambiguation page stands for several people, and is dropped.
    """
    from toss_neo.importers.sources.authorship import Authorship  # Only this needs scipy.

    path, min_papers = options.path, options.min_papers
    findings = Findings(Options(strict=options.strict))
    notes = findings.notes
    people = People()
    papers = _in_venues(read_papers(path, people), options.venues, findings)
    with Authorship() as authorship:
        for paper in _in_years(papers, options.from_year, options.to_year, notes):
            if paper.authors:
                authorship.add(paper.authors, set(_WORD.findall(paper.title.lower())) - STOP_WORDS)
            else:
                notes["records with no author skipped"] += 1
        if not authorship.authors:
            hint = "Check --venue, --from-year and --to-year." if notes else "Is it dblp.xml?"
            raise InputError(f"{fspath(path)} has no paper with an author to import. {hint}")
        aliases, ambiguous = authorship.identify(people.primary, people.ambiguous)
        names, shared, uses = authorship.count(min_papers, options.min_shared, options.min_titles)

    notes["authors with too few papers dropped"] = authorship.too_few
    notes["aliases folded into a person's primary name"] = aliases
    notes["names on disambiguation pages dropped"] = ambiguous
    if not names:
        findings.warn(
            f"No author has {min_papers} papers, so the graph is empty. Lower --min-papers."
        )
    words, tasks = np.unique(uses.columns, return_inverse=True)
    most = np.zeros(len(words), dtype=np.int64)
    np.maximum.at(most, tasks, uses.counts)
    tables = Tables.from_codes(
        pd.DataFrame({"id": names, "name": names}, dtype=str),
        pd.Index(list(authorship.words), dtype=str)[words],
        (shared.rows, shared.columns),
        (uses.rows, tasks, rounded_share(uses.counts, most[tasks])),
        +notes,
    )
    findings.file(fspath(path)).dropped |= +notes
    findings.conclude()
    return with_report(tables, findings)


def _in_venues(
    papers: Iterable[Paper], venues: Collection[str], findings: Findings
) -> Iterator[Paper]:
    wanted = {venue.casefold(): venue for venue in venues}
    unmet = dict(wanted)
    for paper in papers:
        series = paper.key.casefold().split("/")[:2]
        # A conference in several volumes is `ICDE (1)`, `ICDE (2)`.
        title = paper.venue.casefold()
        names = {title, title.partition(" (")[0], "/".join(series), *series[1:]}
        if wanted and names.isdisjoint(wanted):
            findings.notes["papers in other venues skipped"] += 1
            continue
        for name in names:
            unmet.pop(name, None)
        yield paper
    if unmet:
        findings.warn(f"No paper has the venue {listed(list(unmet.values()))}.")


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

"""Count who wrote with whom and who used which word, in memory that follows the result.

Most pairs occur once and fall below the thresholds, but nobody knows which until the last paper.
So the papers wait on disk as numbers, and are counted for one block of authors at a time.
"""

import pickle
from array import array
from collections.abc import Iterable, Iterator, Mapping, Set
from tempfile import TemporaryFile
from typing import NamedTuple, Self, TypeAlias, cast

import numpy as np
from scipy.sparse import csr_array

from toss_neo.importers.sheet import Codes
from toss_neo.progress import progress

Matrix: TypeAlias = "csr_array[np.int32, tuple[int, int]]"

# They trade memory for passes over the spool, and do not change the result.
_PAPERS_A_BATCH = 100_000
_AUTHORS_A_BLOCK = 50_000


class Counts(NamedTuple):
    """The cells of a sparse matrix."""

    rows: Codes
    columns: Codes
    counts: Codes


class _Lists:
    """A list of codes for each paper of a batch, laid out as a sparse matrix's rows are."""

    def __init__(self) -> None:
        self.codes, self.starts = array("i"), array("i", [0])

    def add(self, names: Iterable[str], codes: dict[str, int]) -> None:
        self.codes.extend(codes.setdefault(name, len(codes)) for name in names)
        self.starts.append(len(self.codes))

    def matrix(self, width: int) -> Matrix:
        ones = np.ones(len(self.codes), dtype=np.int32)
        cells = (ones, np.asarray(self.codes), np.asarray(self.starts))
        return csr_array(cells, shape=(len(self.starts) - 1, width))


class Authorship:
    """The authors and title words of many papers. `authors` and `words` give each its code.

    After `count`, `too_few` is the number of authors who had too few papers.
    """

    def __init__(self) -> None:
        self.authors: dict[str, int] = {}
        self.words: dict[str, int] = {}
        self._batch = _Lists(), _Lists()
        self._spooled = self.too_few = 0
        self._person: Codes | None = None
        self._dropped: Set[str] = set()
        self._spool = TemporaryFile()  # noqa: SIM115

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.close()

    def add(self, authors: Iterable[str], words: set[str]) -> None:
        """Add one paper."""
        self._batch[0].add(dict.fromkeys(authors), self.authors)
        self._batch[1].add(sorted(words), self.words)
        if len(self._batch[0].starts) > _PAPERS_A_BATCH:
            pickle.dump(self._batch, self._spool)
            self._spooled += 1
            self._batch = _Lists(), _Lists()

    def identify(self, primary: Mapping[str, str], ambiguous: Set[str]) -> tuple[int, int]:
        """Once all papers are in, give an alias's to its primary name, and drop ambiguous names.

        Return how many names of each kind had papers.
        """
        aliases = [name for name in primary if name in self.authors and name not in ambiguous]
        for name in aliases:
            self.authors.setdefault(primary[name], len(self.authors))
        self._dropped = ambiguous & self.authors.keys()
        if aliases:
            self._person = np.arange(len(self.authors), dtype=np.int32)
            for name in aliases:
                self._person[self.authors[name]] = self.authors[primary[name]]
        return len(aliases), len(self._dropped)

    def count(
        self, min_papers: int, min_shared: int, min_titles: int
    ) -> tuple[list[str], Counts, Counts]:
        """The authors with enough papers, their papers by pair, and their titles by word."""
        papers = np.zeros(len(self.authors), dtype=np.int64)
        for wrote, _ in self._matrices():
            papers += wrote.sum(axis=0)
        papers[[self.authors[name] for name in self._dropped]] = 0
        self.too_few = int(((papers > 0) & (papers < min_papers)).sum())
        names = sorted(name for name, code in self.authors.items() if papers[code] >= min_papers)
        kept = np.array([self.authors[name] for name in names], dtype=np.int32)
        pairs, uses = [], []
        with progress("Counting co-authors and words", len(kept)) as advance:
            for start in range(0, len(kept) or 1, _AUTHORS_A_BLOCK):
                block = kept[start : start + _AUTHORS_A_BLOCK]
                shared = _zeros(len(block), len(kept))
                used = _zeros(len(block), len(self.words))
                for wrote, titles in self._matrices():
                    by_block = wrote[:, block].T.tocsr()
                    shared = shared + by_block @ wrote[:, kept]
                    used = used + by_block @ titles
                pairs.append(_cells(shared, start, min_shared))
                uses.append(_cells(used, start, min_titles))
                advance(len(block))
        both_ways = np.hstack(pairs)
        return names, Counts(*both_ways[:, both_ways[0] < both_ways[1]]), Counts(*np.hstack(uses))

    def _matrices(self) -> Iterator[tuple[Matrix, Matrix]]:
        """For each batch, its papers by author and its papers by word."""
        self._spool.seek(0)
        for number in range(self._spooled + 1):
            authors, words = pickle.load(self._spool) if number < self._spooled else self._batch
            wrote = authors.matrix(len(self.authors))
            if self._person is not None:
                cells = (wrote.data, self._person[wrote.indices], wrote.indptr.copy())
                wrote = csr_array(cells, shape=wrote.shape)
                # A paper may list one person under two names.
                wrote.sum_duplicates()
                wrote.data[:] = 1
            yield wrote, words.matrix(len(self.words))


def _zeros(rows: int, columns: int) -> Matrix:
    return cast(Matrix, csr_array((rows, columns), dtype=np.int32))


def _cells(matrix: Matrix, first_row: int, least: int) -> Codes:
    cells = matrix.tocoo()
    keep = cells.data >= least
    return np.array([cells.row[keep] + first_row, cells.col[keep], cells.data[keep]], np.int32)

"""Sentences and tables that fit the terminal's width, and never break an id across lines."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from rich import box
from rich.cells import cell_len, chop_cells
from rich.console import Console
from rich.segment import Segments
from rich.table import Table
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_UNLIMITED = 100_000
_GAP = 2  # Between two columns, and also for a table's two edges together.
_NARROWEST = 8
_READABLE = 24  # A column of text is not made narrower than this to make room for others.


def inert(text: str) -> str:
    """`text` with its control characters spelt out."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


class Screen:
    """Standard output. Users' text is never read as markup or as control codes.

    Lines break between words only, and each of `ids` is one word even if it holds spaces.
    """

    def __init__(self, ids: Iterable[Any] = ()) -> None:
        self._console = Console(highlight=False, markup=False, emoji=False)
        # A file or a pipe has no edge, unless the user says where it is.
        edged = self._console.is_terminal or os.environ.get("COLUMNS", "").isdigit()
        self._width = self._console.width if edged else _UNLIMITED
        spaced = {inert(str(one)) for one in ids if edged and " " in str(one)}
        longest_first = sorted(map(re.escape, spaced), key=len, reverse=True)
        self._word = re.compile(f"(?:{'|'.join([*longest_first, '[^ ]'])})+")

    def say(self, text: str, style: str = "", *, rest: str = "", indent: int = 0) -> None:
        """Print `text` in a style, and then the `rest` of the sentence without it."""
        words = len(self._word.findall(inert(text)))
        lines = self._wrapped(inert(f"{text} {rest}" if rest else text), self._width - indent)
        shown = Text("\n".join(" " * indent + line for line in lines))
        ends = [0, *(word.end() for word in self._word.finditer(shown.plain.replace("\n", " ")))]
        shown.stylize(style, 0, ends[min(words, len(ends) - 1)])
        self._console.print(shown, soft_wrap=True)

    def listing(self, pairs: Sequence[tuple[str, str]], *, right: bool = False) -> None:
        """Print indented pairs: side by side, or if the first are long, one under the other."""
        width = max((cell_len(inert(key)) for key, _ in pairs), default=0)
        for key, text in pairs:
            lines = self._wrapped(inert(text), room := self._width - width - 2 * _GAP)
            if room < _READABLE or max(map(cell_len, lines)) > room:
                self.say(key, "cyan", indent=_GAP)
                self.say(text, indent=2 * _GAP)
                continue
            start = Text(inert(key), "cyan")
            start.align("right" if right else "left", width)
            body = ("\n" + " " * (width + 2 * _GAP)).join(lines)
            self._console.print(Text.assemble(" " * _GAP, start, " " * _GAP, body), soft_wrap=True)

    def table(
        self,
        columns: Sequence[Sequence[str]],
        *,
        right: Collection[int] = (),
        prose: Collection[int] = (),
        totals: bool = False,
    ) -> None:
        """Print columns, each with its title first. Those that do not fit go in further tables.

        Args:
            columns: The first says whose row it is, and so every table repeats it.
            right: The places of the columns that hold figures.
            prose: The places of those that hold no ids, so that a long word may be cut.
            totals: Whether the last row stands apart.
        """
        texts = [list(map(inert, column)) for column in columns]
        for widths in self._shares(texts, prose):
            table = Table(box=box.HORIZONTALS, pad_edge=False, collapse_padding=True)
            cells = []
            for at, width in widths.items():
                title, *body = (
                    Text("\n".join(self._wrapped(text, width, cut=at in prose or not row)))
                    for row, text in enumerate(texts[at])
                )
                table.add_column(title, justify="right" if at in right else "left")
                cells.append(body)
            for number, row in enumerate(zip(*cells, strict=True), 1):
                last = totals and number == len(cells[0])
                if last:
                    table.add_section()
                table.add_row(*row, style="bold" if last else None)
            room = self._console.options.update_width(_UNLIMITED)
            self._console.print(Segments(self._console.render(table, room)), crop=False)

    def _shares(self, columns: list[list[str]], prose: Collection[int]) -> Iterator[dict[int, int]]:
        """For each table, the width of each of its columns."""
        full = [max(map(cell_len, column)) for column in columns]
        if not columns or sum(full) + _GAP * len(full) <= self._width:
            yield dict(enumerate(full))
            return
        least: list[int] = []
        for at, (title, *cells) in enumerate(columns):
            room = max(self._width - _GAP - (least[0] + _GAP if least else 0), _NARROWEST)
            readable = min(max(map(cell_len, cells), default=0), _READABLE)
            wanted = min(max(self._longest_word([title]), readable), room)
            least.append(wanted if at in prose else max(wanted, self._longest_word(cells)))
        tables = [[0]]
        for at in range(1, len(columns)):
            if sum(least[one] + _GAP for one in (*tables[-1], at)) > self._width and tables[-1][1:]:
                tables.append([0])
            tables[-1].append(at)
        for places in tables:
            spare = max(self._width - sum(least[at] + _GAP for at in places), 0)
            widths = {}
            for at in places:
                widths[at] = max(least[at], min(full[at], least[at] + spare))
                spare -= widths[at] - least[at]
            yield widths

    def _longest_word(self, texts: Iterable[str]) -> int:
        return max((cell_len(w) for text in texts for w in self._word.findall(text)), default=0)

    def _wrapped(self, text: str, width: int, *, cut: bool = False) -> list[str]:
        if cell_len(text) <= width:
            return [text]
        lines: list[str] = []
        for word in self._word.findall(text):
            if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
                lines[-1] += f" {word}"
            else:
                lines += chop_cells(word, width) if cut else [word]
        return lines or [""]

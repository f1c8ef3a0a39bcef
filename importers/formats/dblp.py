"""Stream the papers out of dblp.xml.

Expat reads nothing but the bytes that it is fed, so no DOCTYPE can make it open a file or an
address. The entities that dblp.dtd declares are all HTML's, and are resolved from that list.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html.entities import html5
from os import fspath
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from toss_neo.errors import InputError
from toss_neo.importers.findings import shown
from toss_neo.limits import MAX_AUTHORS, MAX_FIELD_CHARS, MAX_ID_CHARS, MAX_LINE_BYTES, MAX_NESTING
from toss_neo.progress import progress
from toss_neo.text.files import FilePath, open_bytes

# Not `proceedings`, `data` or `www`.
_PAPERS = {"article", "inproceedings", "incollection", "book", "phdthesis", "mastersthesis"}
_FIELDS = {"author", "title", "year", "booktitle", "journal"}
_CHUNK = 2**18  # Several hundred papers, which are all that is held at once.


@dataclass
class Paper:
    """One record. `key` is like `conf/kdd/Name05`, and `venue` is its book title or journal."""

    key: str
    authors: list[str] = field(default_factory=list)
    title: str = ""
    venue: str = ""
    year: int | None = None


@dataclass
class People:
    """What the person records say. They are the `www` records whose key starts `homepages/`.

    Attributes:
        primary: For each further name in a record, the record's first name.
        ambiguous: The names of disambiguation pages, which hold the papers of several people.
    """

    primary: dict[str, str] = field(default_factory=dict)
    ambiguous: set[str] = field(default_factory=set)

    def add(self, names: list[str], *, is_ambiguous: bool) -> None:
        """Take in one record."""
        if is_ambiguous:
            self.ambiguous.update(names)
        else:
            self.primary.update((name, names[0]) for name in names if name != names[0])


def read_papers(path: FilePath, people: People) -> Iterator[Paper]:
    """Each paper of a file, gzipped or not, while holding only a few. Fill `people` on the way."""
    reader = _Reader(fspath(path), people)
    with (
        open_bytes(path) as stream,
        progress(f"Reading {Path(path).name}", in_bytes=True) as advance,
    ):
        while chunk := stream.read(_CHUNK):
            yield from reader.feed(chunk)
            advance(len(chunk))
        yield from reader.feed(b"")


class _Reader:
    def __init__(self, name: str, people: People) -> None:
        self._name, self._people = name, people
        self._is_ambiguous = False
        self._done: list[Paper] = []
        self._paper: Paper | None = None
        self._field: str | None = None
        self._text = ""
        self._depth = self._fed = 0
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        # As if there were always a DTD, so that an undeclared entity is handed to us.
        parser.UseForeignDTD(True)
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._add
        parser.SkippedEntityHandler = self._entity
        parser.ExternalEntityRefHandler = self._external

    def feed(self, chunk: bytes) -> list[Paper]:
        """The papers that end in this chunk. An empty one ends the file."""
        try:
            self._parser.Parse(chunk, not chunk)
        except expat.ExpatError as error:
            self._refuse(
                f"{expat.ErrorString(error.code)}. The file must be whole, well-formed XML, in "
                "the encoding that its first line states."
            )
        except InputError:
            raise
        except (LookupError, ValueError):
            self._refuse("its encoding cannot be read. Use UTF-8 or ISO-8859-1.")
        self._fed += len(chunk)
        if self._fed - self._parser.CurrentByteIndex > MAX_LINE_BYTES:
            self._refuse(f"a tag or a comment is over the limit of {MAX_LINE_BYTES >> 20} MiB.")
        done, self._done = self._done, []
        return done

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            self._refuse("elements are nested too deeply for a DBLP file.")
        if tag in _PAPERS:
            self._paper = Paper(attributes.get("key", ""))
        elif tag == "www" and attributes.get("key", "").startswith("homepages/"):
            self._paper = Paper(attributes["key"])
            self._is_ambiguous = "disambiguation" in attributes.get("publtype", "").split()
        elif self._paper and not self._field and tag in _FIELDS:
            self._field, self._text = tag, ""

    def _add(self, text: str) -> None:
        if self._field:
            self._text += text
            if len(self._text) > MAX_FIELD_CHARS:
                self._refuse(f"a field is over the limit of {MAX_FIELD_CHARS:,} characters.")

    def _end(self, tag: str) -> None:
        self._depth -= 1
        if self._paper and tag == self._field:
            self._keep(self._paper, tag, " ".join(self._text.split()))
            self._field = None
        elif self._paper and tag in _PAPERS:
            self._done.append(self._paper)
            self._paper = self._field = None
        elif self._paper and tag == "www":
            self._people.add(self._paper.authors, is_ambiguous=self._is_ambiguous)
            self._paper = self._field = None

    def _keep(self, paper: Paper, tag: str, text: str) -> None:
        if tag == "title":
            paper.title = text
        elif tag == "year":
            paper.year = int(text) if text.isdecimal() and len(text) <= 4 else None
        elif tag != "author":
            paper.venue = text
        elif len(text) > MAX_ID_CHARS:
            self._refuse(f"a name is over the limit of {MAX_ID_CHARS:,} characters.")
        elif len(paper.authors) == MAX_AUTHORS:
            self._refuse(f"a paper is over the limit of {MAX_AUTHORS:,} authors.")
        elif text:
            paper.authors.append(text)

    def _entity(self, name: str, is_parameter: bool) -> None:
        if is_parameter or not self._field:
            return
        if f"{name};" not in html5:
            self._refuse(f"the entity {shown(name)} is unknown. Write the letter or its number.")
        self._add(html5[f"{name};"])

    def _external(self, *_: str | None) -> NoReturn:
        self._refuse("an entity points outside the file, and that is never read. Remove it.")

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self._name}, line {self._parser.CurrentLineNumber}: {cause}") from None

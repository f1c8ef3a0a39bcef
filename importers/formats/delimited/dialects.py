"""Text that is no plain table: lists of neighbours, edges with arrows, SIF and printed tables."""

import ast
import csv
import io
import json
import re
from itertools import pairwise
from typing import Any

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.formats.delimited.parsers import records
from toss_neo.importers.formats.header import COMMENT
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet, is_blank
from toss_neo.importers.vocabulary import ROLES, best_matches

_COLON = re.compile(r":(?:\s+|$)")
# NetworkX starts its files with lines such as `#script.py`, with no space after the mark.
_COMMENTS = re.compile(rb"(?m)^#[^\r\n]*")
_MARKS = re.compile(rb"[\t;|,]")
_LIST = re.compile(rb'([^\t;|,:"]+):(?:\s|$)')
_ARROW = re.compile(rb" +(?:<?[-=]+>|--|\xe2\x86[\x92\x94]) +")
_WITH_DATA = re.compile(r"^([^{]+)([ \t,;|])(\{(?:['\"].*)?\})$")
# The types of interaction that Cytoscape's manual lists.
_INTERACTION = re.compile(rb"\S+(?:[^\t]*\t| )(?:pp|pd|pr|rc|cr|gl|pm|mp)[ \t]")
_BAR = re.compile("[|│┃║]")
# A line of dashes, with bars or gaps between the columns, or of box-drawing characters.
_RULE = re.compile(r"(?=[-\s|+:=─-╿]{3,5000}$).*(?:-[:|+ ]+-|[─━═]{3}|[|+][-=: ]+[|+]).*")
_HEAD_BYTES = 2**16  # Hundreds of lines of neighbours.


def without_borders(data: bytearray) -> bytearray:
    """A table that was printed with rules, as by Markdown, psql or tabulate, with bars alone."""
    head = [line.decode(errors="replace") for line in _first_lines(data)[:6]]
    # In `-|-|-`, the dashes are values.
    rules = (line for line in head if line.count("-") != line.count("|") + 1)
    rule = next(filter(_RULE.fullmatch, rules), None)
    if rule is None or (not any(map(_BAR.search, head)) and "-- " not in rule):
        return data
    lines, text = data.decode().splitlines(), io.StringIO()
    has_bars = any(map(_BAR.search, head))
    indented = next((line for line in lines if line.strip() == rule), rule)
    starts = [found.start() for found in re.finditer("-+", indented)]
    for line in lines:
        if has_bars:
            cells = _BAR.split(line.strip()) if _BAR.search(line) else []
            cells = cells[1:-1] if _BAR.match(line.strip()) and cells[-1] == "" else cells
        else:  # A number may start left of its column's dashes.
            inner = [line.ljust(start).rfind(" ", 0, start) + 1 for start in starts[1:]]
            cuts = [0, *inner, len(line)]
            cells = [line[start:end] for start, end in pairwise(cuts)]
        cells = [] if _RULE.fullmatch(line.strip()) else [cell.strip() for cell in cells]
        csv.writer(text, delimiter="|").writerow(cells)
    return bytearray(text.getvalue(), "utf-8")


def read_edge_lines(data: bytearray, reading: Reading) -> Sheet | None:
    """NetworkX's `a b {'weight': 1}`, or SIF's `a TYPE b c`, if the text is one of them."""
    head = _first_lines(data)
    is_sif = reading.name.lower().endswith((".sif", ".sif.gz"))
    linking = [line for line in head if len(line.split()) > 1]
    is_sif |= bool(linking) and all(map(_INTERACTION.match, linking))
    have_data = (_WITH_DATA.fullmatch(line.decode(errors="replace")) for line in head)
    if not (is_sif or (head and all(have_data))):
        return None
    numbers, rows = list[int](), list[dict[str, Any]]()
    mark = "\t" if b"\t" in data else None
    for number, line in enumerate(_COMMENTS.sub(b"", data).decode().splitlines(), start=1):
        if is_sif and line.strip():
            source, *others = line.strip().split(mark)
            edges = [{"source": source, "target": end, "type": others[0]} for end in others[1:]]
            rows += edges or [{"source": source}]
        elif line.strip():
            rows.append(_edge_with_data(line.strip(), f"{reading.name}, line {number}"))
        numbers += [number] * (len(rows) - len(numbers))
    cells = pd.DataFrame(rows, numbers, dtype=object)
    cells = cells.reindex(columns=[*dict.fromkeys(["source", "target", *cells.columns])])
    return Sheet(reading.name, cells, typed=True)


def _edge_with_data(line: str, place: str) -> dict[str, Any]:
    try:
        ends, mark, text = _WITH_DATA.findall(line)[0]
        source, target = ends.split(mark)
        text = re.sub(r"\bnp\.\w+\(", "(", text)  # As numpy prints a number.
        data = json.loads(text) if text.startswith('{"') else ast.literal_eval(text)
        return {
            f"other_{n}" if n in ("source", "target") else str(n): v for n, v in data.items()
        } | {"source": source, "target": target}
    except (
        ValueError,
        LookupError,
        SyntaxError,
        TypeError,
        AttributeError,
        RecursionError,
        MemoryError,
    ):
        raise InputError(
            f"{place} is not two ids and a dictionary. Save the graph as GraphML."
        ) from None


def has_colon_lists(data: bytearray) -> bool:
    """Whether each of the first lines starts as `a: b, c` does."""
    lines = _first_lines(data)
    # A second such colon shows that it is part of the ids.
    starts = (_LIST.match(line) for line in lines if len(re.findall(rb":(?:\s|$)", line)) == 1)
    owners = [found[1] for found in starts if found]
    # Where only spaces separate, an id cannot hold one.
    is_clear = any(map(_MARKS.search, lines)) or not any(b" " in owner for owner in owners)
    return 0 < len(owners) == len(lines) and is_clear


def without_arrows(data: bytearray) -> bytearray:
    """Lines such as `a -> b` as two fields, since the arrow would pass for a neighbour."""
    lines = _first_lines(data)
    ends = [_ARROW.split(line) for line in lines]
    if not lines or any(len(pair) != 2 for pair in ends) or any(map(_MARKS.search, lines)):
        return data
    return bytearray(_ARROW.sub(b"\t" if any(b" " in first for first, _ in ends) else b" ", data))


def _first_lines(data: bytearray) -> list[bytes]:
    lines = _COMMENTS.sub(b"", bytes(data[:_HEAD_BYTES])).splitlines()
    whole = lines[:-1] if len(data) > _HEAD_BYTES else lines
    return [text for line in whole if (text := line.strip())]


def read_ragged(data: bytearray, reading: Reading) -> Sheet | None:
    """Each object beside the list of its neighbours. None if one cell holds all of those."""
    data = bytearray(_COMMENTS.sub(b"", data))
    name, is_lines = reading.name, reading.form == "lines"
    delimiter = reading.delimiter or next((mark for mark in "\t;|," if ord(mark) in data), " ")
    rows = {
        line: [*_COLON.split(fields[0], maxsplit=1), *fields[1:]]
        for line, fields in records(data, name, delimiter)
        if not all(map(is_blank, fields)) and not COMMENT.match(fields[0])
    }
    if not rows or (delimiter != " " and not is_lines and max(map(len, rows.values())) <= 2):
        return None
    line, (corner, *beside) = next(iter(rows.items()))
    is_known = best_matches([corner], ROLES["object"] + ROLES["source"][:1])
    # In `sensor: a, b` the colon marks an object, unless a word such as `neighbours` follows.
    is_list = has_colon_lists(data) and not best_matches(beside, ROLES["target"])
    if reading.header is None:
        reading.header = bool(is_known) and not is_list
    reading.form, reading.delimiter = "lines", delimiter
    if reading.header:
        del rows[line]
    columns: dict[str, list[object]] = {
        "object": [fields[0] for fields in rows.values()],
        "neighbours": [[cell.strip() for cell in row[1:] if cell.strip()] for row in rows.values()],
    }
    return Sheet(name, pd.DataFrame(columns, list(rows), dtype=object))

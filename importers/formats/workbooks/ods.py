"""LibreOffice's form. Its XML is read here, so that repeats are counted before they are made."""

from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from toss_neo.errors import InputError
from toss_neo.importers.formats.workbooks.book import Percentage, Values, no_result
from toss_neo.importers.formats.xml_events import elements
from toss_neo.limits import MAX_CELLS, MAX_COLUMNS

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MOST_SPACES = 100


class Ods:
    """An .ods workbook, read from its `content.xml`."""

    def __init__(self, content: IO[bytes], name: str) -> None:
        # A row is kept once, with its number and how many times it stands there.
        self._sheets: dict[str, list[tuple[int, int, list[object]]]] = {}
        rows, number, cells = [], 1, 0
        for element, around in elements(content, name, "an .ods workbook"):
            if element.tag == "table-row":
                times = max(1, int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                if values := _values(element, f"{name}: row {number}"):
                    rows.append((number, times, values))
                if (cells := cells + times * len(values)) > MAX_CELLS:
                    raise InputError(f"{name} is over the limit of {MAX_CELLS:,} cells.")
                number += times
                element.clear()
            elif element.tag == "table":
                if around and around[-1].tag == "spreadsheet":
                    self._sheets[element.get(f"{_TABLE}name", "")] = rows
                rows, number = [], 1
        self.titles = list(self._sheets)

    def rows(self, title: str) -> Iterator[Values]:
        """The rows of one sheet."""
        for first, times, values in self._sheets[title]:
            yield from ((number, values) for number in range(first, first + times))


def _values(row: Element, place: str) -> list[object]:
    """A row up to its last filled cell."""
    values: list[object] = []
    column = 0
    for cell in row:
        times = max(1, int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        if (value := _value(cell, place)) != "":
            if column + times > MAX_COLUMNS:
                raise InputError(f"{place} is over the limit of {MAX_COLUMNS:,} columns.")
            values += [None] * (column - len(values)) + [value] * times
        column += times
    return values


def _value(cell: Element, place: str) -> object:
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall("p")
    match "error" if cell.get(f"{_CALC}value-type") == "error" else kind:
        case "float" | "currency":
            return float(cell.attrib[f"{_OFFICE}value"])
        case "percentage":
            return Percentage(float(cell.attrib[f"{_OFFICE}value"]))
        case "date":
            return cell.attrib[f"{_OFFICE}date-value"].removesuffix("T00:00:00")
        case "boolean":
            return cell.attrib[f"{_OFFICE}boolean-value"].lower() == "true"
        case None if not paragraphs and cell.get(f"{_TABLE}formula"):
            raise no_result(place)
    return "\n".join(map(_text, paragraphs)) or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    match element.tag:
        case "s":
            return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
        case "tab":
            return "\t"
        case "line-break":
            return "\n"
    return (element.text or "") + "".join(_text(inner) + (inner.tail or "") for inner in element)

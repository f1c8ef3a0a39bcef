"""Columns of dates and times. The whole column settles whether the day or the month is first."""

from datetime import date, datetime, time

from toss_neo.importers.cells.text_column import TextColumn
from toss_neo.importers.findings import shown
from toss_neo.importers.reading import Column
from toss_neo.text.dates import ORDERS, When, read_when


def read_date(text: str, column: Column) -> When:
    """A cell as the column's type and order have it, or a `ValueError` or `KeyError`."""
    fits = read_when(text, column.dates or "")
    (value,) = [fits[column.dates]] if column.dates else set(fits.values())
    if column.type == "datetime" and type(value) is date:
        return datetime.combine(value, time())
    if type(value).__name__ != column.type:
        raise ValueError(text)
    return value


def decide_dates(column: TextColumn) -> None:
    """Give the column a type and an order, if it holds dates, dates with times, or times of day."""
    given = column.options.dates or ""
    readings: dict[str, list[When | None]] = {order: [] for order in ORDERS}
    read: list[bool | None] = []
    for text in column.texts:
        fits = read_when(text, given)
        read.append(bool(fits) or None)
        if fits and len(fits) < len(ORDERS):
            readings = {order: values for order, values in readings.items() if order in fits}
        for fit, values in readings.items():
            values.append(fits.get(fit))
    if not column.is_all_read(read, "a date or a time"):
        return
    if (order := _order(column, readings, given)) is None:
        return
    types = {type(value) for value in next(iter(readings.values())) if value is not None}
    if time in types and len(types) > 1:
        column.stays_text("it mixes dates and times of day.")
        return
    column.reading.type = "datetime" if datetime in types else types.pop().__name__
    column.reading.dates = order or None


def _order(column: TextColumn, readings: dict[str, list[When | None]], given: str) -> str | None:
    """The order of day, month and year. It is blank if it makes no difference, None if unknown."""
    if not readings:
        column.stays_text("its dates do not agree on the order of day, month and year.")
        return None
    first, *others = readings.values()
    if given in readings:
        return given
    if not others:
        (order,) = readings
        if given:
            column.findings.warn(
                f"{column.sheet.name}: the dates in {shown(column.heading)} do not fit --dates "
                f"{given}, so they were read as {order}."
            )
        return order
    for text, *days in zip(column.texts, first, *others, strict=True):
        if len(set(days)) > 1:
            column.stays_text(
                f"{shown(text)} could be {' or '.join(map(str, dict.fromkeys(days)))}. Give the "
                f"order of day, month and year with --dates {' or --dates '.join(readings)}."
            )
            return None
    return ""

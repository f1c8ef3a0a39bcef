"""A column as its distinct values. Work is done once a value, so that long tables stay cheap."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toss_neo.importers.sheets.findings import Mask

Codes = NDArray[np.signedinteger[Any]]


def distinct_text(column: "pd.Series[Any]") -> tuple[Codes, list[str]]:
    """Each row's position in a list of the column's values as text. A missing value is blank."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes, values = column.cat.codes.to_numpy(), column.cat.categories
    elif column.dtype == object:
        # As text first: to a dictionary 1 and True are one value, and a list is none.
        seen: dict[str, int] = {}
        rows = [seen.setdefault(as_text(value), len(seen)) for value in column]
        return np.array(rows, dtype=np.int32), list(seen)
    else:
        codes, distinct = column.factorize()
        values = pd.Index(distinct)
    if isinstance(values.dtype, pd.StringDtype):
        texts = values.tolist()
    else:
        texts = [as_text(value) for value in scalars(values)]
    if (codes < 0).any():
        codes = codes.astype(np.int32)
        codes[codes < 0] = len(texts)
        texts.append("")
    return np.asarray(codes), texts


def scalars(values: "pd.Series[Any] | pd.Index[Any]") -> Iterable[Any]:
    """Each value. A float32 stays one: widened, 0.7 would be 0.699999988, and fail a tau of 0.7."""
    if str(values.dtype) == "float[pyarrow]":
        return [*values.to_numpy(np.float32, na_value=np.nan)]
    return list(values.array)


def rows_where(column: "pd.Series[Any]", test: Callable[[str], object]) -> Mask:
    """The rows whose text passes the test."""
    codes, texts = distinct_text(column)
    return np.array([bool(test(text)) for text in texts], dtype=bool)[codes]


def is_blank(text: str) -> bool:
    """Whether a cell shows nothing."""
    return not text or text.isspace()


def is_missing(value: object) -> bool:
    """Whether a value is one of the ways in which Python, numpy and pandas say nothing."""
    return bool(pd.api.types.is_scalar(value) and pd.isna(value))


def as_text(value: object) -> str:
    """A value as a person would type it. A whole number that became a float loses its `.0`.

    >>> as_text(7.0), as_text(np.float32(0.7)), as_text(None)
    ('7', '0.7', '')
    """
    if isinstance(value, str):
        return str(value)
    if is_missing(value):
        return ""
    # From 16 digits on a float has lost some, and its exponent shows that.
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value)) if abs(float(value)) < 1e15 else f"{value:.14e}"
    if isinstance(value, bytes):
        return value.decode("utf-8", "surrogateescape")
    return str(value)

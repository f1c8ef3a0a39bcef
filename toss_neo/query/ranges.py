"""The values that a sweep tries, as `--vary` spells them."""

import re
from decimal import Decimal

from toss_neo.errors import InputError
from toss_neo.limits import MAX_SWEEP
from toss_neo.query.varying import parameter_named

_NUMBER = r"(-?\d{1,15}(?:\.\d{1,9})?|\.\d{1,9})"
_RANGE = re.compile(rf"{_NUMBER}(?:\.\.{_NUMBER}(?::{_NUMBER})?)?", re.ASCII)


def parse_range(text: str) -> tuple[str, list[float]]:
    """Read `NAME=` and then values or ranges `FIRST..LAST[:STEP]`, with commas between them.

    >>> parse_range("tau=0..0.2:0.1,0.5")
    ('tau', [0.0, 0.1, 0.2, 0.5])
    """
    name, _, spans = text.rpartition("=") if "=" in text else (text, "", "")
    parameter, values = parameter_named(name.strip()), list[float]()
    for span in spans.split(","):
        if not (found := _RANGE.fullmatch(span.strip())):
            raise InputError(f"Cannot read --vary {text!r}. Write it as hops=1..4 or p=3,5,8.")
        first, last = Decimal(found[1]), Decimal(found[2] or found[1])
        step = Decimal(found[3] or ("0.1" if parameter == "tau" else 1))
        if not step or last < first:
            raise InputError(f"The range {span!r} must rise, by a step above 0.")
        count = int((last - first) / step) + 1
        if len(values) + count > MAX_SWEEP:
            raise InputError(f"--vary takes at most {MAX_SWEEP:,} values. Use a larger step.")
        values += [float(first + step * index) for index in range(count)]
    return parameter, values

"""Money, units, percentages and dates in a column of properties."""

from datetime import UTC, date, datetime, time

import pandas as pd
import pytest

from toss_neo import TossWarning
from toss_neo.importers import from_frames, read_tables

pytestmark = pytest.mark.filterwarnings("error::toss_neo.TossWarning")


@pytest.fixture
def read(tmp_path):
    def read(*cells, delimiter=",", **options):
        """The values and the kind of a column with these cells."""
        ids = [f"s{at}" for at in range(len(cells))]
        tables = {
            "objects": {"id": ids, "v": cells},
            "social": {"source": ids[:-1], "target": ids[1:]},
            "accuracy": {"object": ids, "task": "rain", "accuracy": 1},
        }
        for name, columns in tables.items():
            pd.DataFrame(columns).to_csv(tmp_path / f"{name}.csv", index=False, sep=delimiter)
        found = read_tables(tmp_path, **options)
        return [None if pd.isna(v) else v for v in found.objects["v"]], found.kinds.get("v")

    return read


@pytest.mark.parametrize(
    ("cells", "values", "kind"),
    [
        (["$1,200", "$600", "n/a", ""], [1200, 600, None, None], "money:$"),
        (["19.99 USD", "$5", "7"], [19.99, 5, 7], "money:$"),
        (["1.200,50 €", "1.300 €"], [1200.5, 1300], "money:€:,"),
        (["90%", "7%"], [0.9, 0.07], "percent"),
        (["-85 dBm", "-60dBm"], [-85, -60], "unit:dBm"),
        (["1.1 km", "500 m", "0"], [1100, 500, 0], "unit:m"),
        (["1 seat", "40 seats"], [1, 40], "unit:seat"),
        (["31/01/2020", "02/03/2025"], [date(2020, 1, 31), date(2025, 3, 2)], "date:dmy"),
        (["01/31/2020", "02/03/2025"], [date(2020, 1, 31), date(2025, 2, 3)], "date:mdy"),
        (["2020-01-31", "2 Mar 2025"], [date(2020, 1, 31), date(2025, 3, 2)], "date"),
        (
            ["2020-01-31", "2020-02-01 14:30"],
            [datetime(2020, 1, 31), datetime(2020, 2, 1, 14, 30)],
            "datetime",
        ),
        (["2020-01-31T12:00+0200", ""], [datetime(2020, 1, 31, 10, tzinfo=UTC), None], "datetime"),
        (["9:05", "2:30 pm"], [time(9, 5), time(14, 30)], "time"),
    ],
)
def test_a_column_is_read_as_what_it_is(read, cells, values, kind):
    assert read(*cells) == (values, kind)


@pytest.mark.parametrize(
    "cells",
    [
        ["007", "012"],
        ["02139", "90210"],
        ["4G", "5G"],
        ["12A", "14A"],
        ["1.2.10", "2.1.11"],
        ["2 beds", "3 baths"],
        ["5 GHz", "LoRa"],
        ["10.0.0.1", "10.0.0.2"],
    ],
)
def test_codes_stay_text_without_a_warning(read, cells):
    assert read(*cells) == (cells, None)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["02/03/2025", "01/04/2025"], "could be 2025-0.-0. or 2025.*--dates dmy or --dates mdy"),
        (["31/01/2025", "01/31/2025"], "do not agree on the order"),
        (["$5", "€6"], r"mixes '\$', '€'"),
        (["$5", "$6", "$7", "TBD"], "line 5: 'TBD' is not an amount"),
        (["2025-01-01", "2025-01-02", "2025-01-03", "2025-02-30"], "'2025-02-30' is not a date"),
        (["1.200 €", "900 €"], "could be 1.2 or 1200.*--decimal"),
    ],
)
def test_what_is_in_doubt_stays_text_and_says_why(read, cells, message):
    with pytest.warns(TossWarning, match=message):
        assert read(*cells) == (cells, None)


def test_the_flags_settle_it(read):
    assert read("02/03/2025", "", dates="mdy") == ([date(2025, 2, 3), None], "date:mdy")
    assert read("1.200 €", "900 €", decimal=",") == ([1200, 900], "money:€:,")


def test_a_bare_number_among_percentages_is_pointed_out(read):
    with pytest.warns(TossWarning, match="holds percentages, and '80'"):
        read("90%", "80")


def test_text_in_a_frame_is_read_too_but_bare_digits_stay_text():
    objects = pd.DataFrame({"id": ["a", "b"], "price": ["$1,200", None], "zip": ["10115", "80331"]})
    frames = {
        "social": pd.DataFrame({"source": ["a"], "target": ["b"]}),
        "accuracy": pd.DataFrame({"object": ["a", "b"], "task": "rain", "accuracy": 1}),
    }
    assert from_frames(objects=objects, **frames).objects.iloc[0].tolist() == ["a", 1200, "10115"]
    assert from_frames(objects=objects, exact=True, **frames).objects["price"][0] == "$1,200"

import pytest

from toss_neo.text.dates import read_when


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("2024-01-31", "2024-01-31"),
        ("2024/1/5", "2024-01-05"),
        ("31/01/2024", "2024-01-31"),
        ("1/31/2024", "2024-01-31"),
        ("1/31/24", "2024-01-31"),
        ("2.3.2024", "2024-03-02"),
        ("31-Jan-99", "1999-01-31"),
        ("March 2nd, 2024", "2024-03-02"),
        ("2024-01-31 14:30", "2024-01-31T14:30:00"),
        ("1/31/2024 12:05 AM", "2024-01-31T00:05:00"),
        ("2024-01-31T14:30:00.123456789Z", "2024-01-31T14:30:00.123456+00:00"),
        ("2024-01-31T14:30:00-0530", "2024-01-31T14:30:00-05:30"),
        ("2024-01-31T14:30+01:00[Europe/Paris]", "2024-01-31T14:30:00+01:00"),
        ("Wed, 31 Jan 2024 14:30:00 GMT", "2024-01-31T14:30:00+00:00"),
        ("9:05 pm", "21:05:00"),
    ],
)
def test_the_usual_spellings(text, iso):
    assert {when.isoformat() for when in read_when(text).values()} == {iso}


@pytest.mark.parametrize(
    "text",
    [
        "2024",
        "2024-02-30",
        "1.2.10",
        "2024.1.5",
        "10-11-12",
        "25:00",
        "13:00 pm",
        "5 Mars 2024",
        "",
    ],
)
def test_what_is_no_date(text):
    assert read_when(text) == {}


def test_each_order_that_fits_is_given():
    days = {order: str(day) for order, day in read_when("01/02/03").items()}
    assert days == {"dmy": "2003-02-01", "mdy": "2003-01-02", "ymd": "2001-02-03"}


def test_with_an_order_a_short_year_may_follow_a_point():
    assert str(read_when("31.01.20", "dmy")["dmy"]) == "2020-01-31"

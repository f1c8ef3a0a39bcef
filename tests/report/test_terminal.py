import pytest
from rich.cells import cell_len

from toss_neo import Alternative, Member, Query, Result, WeakPoint
from toss_neo.report import terminal

TASKS = [f"particulate_matter_band_{number}" for number in range(10)]
IDS = [
    "Unit 7 on the north roof",
    "urn:dev:6f1c2a9e-0b7d-4c55-9f3e-2d8a41b7c0de",
    "屋上 センサー 1",
]
NAME = "The weather station behind the old water tower, " + "x" * 70


def wide(ids):
    members = tuple(
        Member(
            id=one, accuracy=dict.fromkeys(TASKS, 0.123456), alpha=1.2, properties={"name": NAME}
        )
        for one in ids
    )
    return Result(
        query=Query(tasks=TASKS, size=len(ids), top=2),
        method="auto",
        status="optimal",
        objective=3.6,
        members=members,
        relays=members,
        alternatives=(Alternative(objective=3, members=members),),
        weak_points=(WeakPoint(id=ids[1], rule="hops", reason=f"{ids[0]} is cut off"),),
    )


@pytest.mark.parametrize("width", [80, 100])
def test_ten_tasks_and_long_names_fit_and_no_id_is_cut(capsys, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    terminal.show_result(wide(IDS))
    out = capsys.readouterr().out
    assert max(map(cell_len, out.splitlines())) <= width
    assert out.count("Unit") == out.count(IDS[0]) > 3
    assert out.count("urn:") == out.count(IDS[1])
    assert out.count("屋上") == out.count(IDS[2])
    assert out.count("0.123456") == len(TASKS) * len(IDS)
    assert all(out.count(task) == 2 for task in TASKS)  # In the question, and over its column.


def test_an_id_that_is_wider_than_the_terminal_stays_whole(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    terminal.show_result(wide(["a", "<" + "b" * 100 + ">"]))
    out = capsys.readouterr().out
    assert out.count("<") == out.count("<" + "b" * 100 + ">") > 0


def test_a_pipe_gets_one_line_for_each_member(capsys, monkeypatch):
    for name in ("COLUMNS", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
    terminal.show_result(wide(IDS))
    rows = [line for line in capsys.readouterr().out.splitlines() if "0.123456" in line]
    assert [row.count("0.123456") for row in rows] == [10, 10, 10]

import json
import signal
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import seeded
from tests.product import TOSS
from toss_neo import InputError
from toss_neo.limits import MAX_LINE_BYTES
from toss_neo.query.json import parse_line


def query(**fields):
    return json.dumps({"tasks": ["rainfall", "temperature"], "p": 3} | fields)


@pytest.fixture
def file(tmp_path):
    def write(*lines):
        (tmp_path / "queries.jsonl").write_text("\n".join(lines))
        return tmp_path / "queries.jsonl"

    return write


@pytest.mark.parametrize("jobs", [1, 4])
def test_results_come_in_order_and_other_fields_are_named_once(stations, toss, file, jobs):
    sizes = [12, 2, 9, 3, 64, 5]
    ran = toss("batch", file(*(query(p=p, h=2, k=None, suite="x") for p in sizes)), "--jobs", jobs)
    assert ran.code == 0
    assert [result["query"]["p"] for result in ran.lines()] == sizes
    assert {result["status"] for result in ran.lines()} == {"optimal", "infeasible"}
    assert ran.err.count("suite") == 1


def test_a_bad_line_is_reported_and_the_others_are_answered(stations, toss, file):
    bad = [
        "{oops",
        "[1]",
        query(p=0),
        query(tasks=["hail"]),
        query(size=3),
        "x" * (MAX_LINE_BYTES + 1),
    ]
    ran = toss("batch", file(query(), "", *bad, query(cover=True, top=2)))
    assert ran.code == 2
    assert [(result["line"], result["status"]) for result in ran.lines()] == [
        (1, "optimal"),
        *((line, "error") for line in range(3, 9)),
        (9, "optimal"),
    ]
    assert all(f"line {line}:" in ran.err for line in range(3, 9))


def test_it_explains_only_when_asked(stations, toss, file):
    hopeless = file(query(tasks=["wind_speed"]))
    assert toss("batch", hopeless).json()["explanation"] is None
    assert toss("batch", hopeless, "--explain").json()["explanation"]["funnel"]["have_tasks"] == 2


def test_ctrl_c_prints_the_group_so_far_and_ends_the_batch(stations, file):
    queries = file(query(p=2), query(p=25), query(p=2))
    command = [*TOSS, "batch", queries, "--method", "brute", "--time-limit", "600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(2)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    result = json.loads(out)
    assert (process.returncode, err) == (130, b"")
    assert (result["stopped"], len(result["members"])) == ("interrupted", 25)


@seeded(500)
@given(st.text('{}[]":,pkh1-e. \\u', max_size=20) | st.text() | st.just("[" * 100_000))
def test_any_line_is_parsed_or_refused_cleanly(text):
    try:
        options, ignored = parse_line(text)
    except InputError:
        return
    assert len(options) + len(ignored) == len(json.loads(text))

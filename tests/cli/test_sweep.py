import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import seeded
from toss_neo import InputError
from toss_neo.limits import MAX_SWEEP
from toss_neo.results.sweep import parse_range

TASKS = ["rainfall", "temperature"]


@pytest.mark.parametrize(
    ("vary", "name", "values"),
    [
        ("h=1..3", "hops", [1, 2, 3]),
        ("size=3,64", "size", [3, 64]),
        ("k=0..4:2", "degree", [0, 2, 4]),
        ("tau=0.7..1", "tau", [0.7, 0.8, 0.9, 1]),
    ],
)
def test_each_row_is_what_find_gives(stations, toss, vary, name, values):
    fixed = [f"--{flag}={value}" for flag, value in {"size": 6, "hops": 2}.items() if flag != name]
    rows = toss("sweep", *TASKS, *fixed, "--vary", vary, "--format", "json").json()
    assert [row[name] for row in rows] == values
    assert [row["objective"] for row in rows] == [
        stations.find(TASKS, **{"size": 6, "hops": 2, name: value}).objective for value in values
    ]


def test_the_frame_and_the_plot_show_the_gain(stations, toss, tmp_path):
    sweep = stations.sweep(
        TASKS, vary="p", values=[2, 3, 64], hops=1, exclude=iter(["USC00052223"])
    )
    frame = sweep.to_frame()
    assert frame["gain"][1] == pytest.approx(frame["objective"][1] - frame["objective"][0])
    assert list(frame["status"]) == ["optimal", "optimal", "infeasible"]
    assert all(result.query.exclude for result in sweep.results)
    assert list(sweep.plot().axes[0].lines[0].get_ydata()[:2]) == list(frame["objective"][:2])

    ran = toss("sweep", *TASKS, "--vary", "p=2..3", "--plot", tmp_path / "gain.png")
    assert "gain" in ran.out
    assert (tmp_path / "gain.png").read_bytes().startswith(b"\x89PNG")


@seeded(1000)
@given(st.sampled_from(["p=", "tau=", ""]), st.text("0129.,:- e", max_size=12))
def test_any_range_is_parsed_or_refused_cleanly(name, spans):
    try:
        _, values = parse_range(name + spans)
    except InputError:
        return
    assert 1 <= len(values) <= MAX_SWEEP

"""What a person at a terminal sees while the work goes on."""

import sys

import pytest

from toss_neo.progress import progress


@pytest.fixture
def terminal(capsys, monkeypatch):
    """Make standard error say that it is a terminal."""
    monkeypatch.setenv("TERM", "xterm")
    for name in ("TTY_COMPATIBLE", "TTY_INTERACTIVE"):
        monkeypatch.delenv(name, raising=False)
    return lambda: monkeypatch.setattr(sys.stderr, "isatty", lambda: True)


@pytest.mark.parametrize("command", ["find -p 25", "sweep --vary p=25"])
def test_a_long_search_shows_its_best_group_and_bound(stations, toss, terminal, command):
    terminal()
    ran = toss(
        *command.split(), "rainfall", "--method", "brute", "--time-limit", 2.5, "--format", "json"
    )
    assert "The best so far is worth" in ran.err
    assert "USC00" in ran.err
    assert ran.json()


def test_a_pipe_sees_none_of_it(stations, toss):
    assert toss("find", "rainfall", "-p", 25, "--method", "brute", "--time-limit", 1.5).err == ""


def test_work_inside_other_work_shares_its_display(terminal, capsys):
    terminal()
    with progress("Checking", 2) as advance:
        advance(1)
        with progress("Linking"):
            pass
    err = capsys.readouterr().err
    assert "50%" in err
    assert "Linking" in err
    assert err.count("\x1b[?25l") == 1  # Each display hides the cursor.

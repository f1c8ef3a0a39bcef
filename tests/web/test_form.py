"""A question survives the form, the command line and Python, whatever its texts hold."""

import shlex
import subprocess
import sys

import pytest
import typer

import toss_neo
from toss_neo import InputError
from toss_neo.cli import app
from toss_neo.errors import MissingOptionError
from toss_neo.query.request import Request
from toss_neo.results.sweep import parameters, parse_range, varied
from toss_neo.web import snippets
from toss_neo.web.entries import entered
from toss_neo.web.form import OPTIONS, fields, form_of, keywords_in
from toss_neo.web.views.sweep import offers

SLY = "-x 'a' \"b\" $(echo c) `echo d`; \\ e=1\n!"
QUESTIONS = [
    {
        "tasks": [SLY, "smoke"],
        **{"size": 8, "min_size": 3, "hops": 2, "degree": 1, "tau": 0.1 + 0.2, "cover": True},
        **{"connected": True, "allow_idle": True, "include": ["--help"], "exclude": [SLY]},
        **{"where": ["zone in a,b"], "near": (-33.9, 18.4, 1e-7), "down": ["7", "8"]},
        **{"reach": ["role=gateway"], "reach_hops": 0, "link_where": ["rssi>=-85"], "need": 2},
        **{"total": ["price<=900"], "per": {SLY: 2}, "apart": 0, "survive": 1, "top": 2},
        **{"weights": {SLY: 2.5}, "cheapest": "price", "overlap": 0, "show": ["battery"]},
        **{"time_limit": 1.5, "explain": False},
    },
    {"tasks": "a", "size": 2, "smallest": True, "relay_where": "role!=end"},
    {
        **{"tasks_like": SLY, "size": 2, "level": 0.5, "score": "any", "cover_share": 0.9},
        **{"sites": [[1, 2, 3], {"x": 1, "y": 2, "name": SLY}], "area": (1, 2, 3), "spacing": 1},
        **{"range": "sight", "at_least": "1:role=gateway", "route": "ms<=4", "reach": "a=1"},
        **{"reach_route": "ms<=0.5", "reach_link_where": "type=vpn"},
    },
    {"tasks": "a", "size": 2, "keep": ["b"], "not_together": [["b", SLY], ["c,d", "e"]]},
    {"tasks": "a", "size": 2, "method": "rass", "budget": None, "without": ["crp"]},
]
READ_AT_ONCE = {"site_weight"}  # The sites then hold their weights.
REQUESTS = [Request.read(question) for question in QUESTIONS]


def test_the_form_has_every_flag_of_a_question():
    used = {name for request in REQUESTS for name in form_of(request)}
    assert used == OPTIONS.keys() - READ_AT_ONCE
    assert [field.name for field in fields()] == list(OPTIONS)


@pytest.mark.parametrize("asked", REQUESTS, ids=range(len(REQUESTS)))
def test_each_spelling_asks_the_same(asked, monkeypatch):
    form = form_of(asked)
    assert Request.read(keywords_in(form)) == asked

    class Asked(Exception):
        pass

    class Listener:  # It stands where the graph would, to see what each spelling asks of it.
        def __enter__(self):
            return self

        def __exit__(self, *_):
            pass

        def find(self, tasks=(), **keywords):
            raise Asked(Request(tasks, **keywords))

    monkeypatch.setattr(toss_neo, "connect", lambda **_: Listener(), raising=False)
    line = snippets.command_line("find", asked.tasks, form, {})
    words = shlex.split(line)[1:]
    if sys.platform != "win32":
        shell = ["sh", "-c", f"""toss() {{ printf '%s\\0' "$@"; }}; {line}"""]
        assert subprocess.check_output(shell, text=True).split("\0")[:-1] == words
    used = asked.in_use()
    script = snippets.python("find", used.pop("tasks", ()), used, {})
    for run in (lambda: typer.main.get_command(app).main(words), lambda: exec(script, {})):
        with pytest.raises(Asked) as seen:
            run()
        assert seen.value.args == (asked,)


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ({"hops": ["two"]}, "must be a whole number"),
        ({"cover": ["perhaps"]}, "true or false"),
        ({"near": ["here"]}, "a latitude, a longitude and a distance"),
        ({"hop": ["2"]}, "Did you mean 'hops'"),
    ],
)
def test_a_slip_is_named(form, message):
    with pytest.raises(InputError, match=message):
        Request.read(keywords_in({"tasks": ["a"], "size": ["2"], **form}))


@pytest.mark.parametrize(
    ("form", "missing"),
    [
        ({"size": []}, "size"),
        ({"reach": ["role=gateway"]}, "reach_hops"),
        ({"reach_hops": ["2"]}, "reach"),
        ({"area": ["1,2,3"]}, "range"),
        ({"range": ["3"]}, "area"),
        ({"overlap": ["1"]}, "top"),
    ],
)
def test_a_form_that_is_half_filled_in_names_what_comes_next(form, missing):
    with pytest.raises(MissingOptionError) as raised:
        Request.read(keywords_in({"tasks": ["a"], "size": ["2"], **form}))
    assert raised.value.option == missing


@pytest.mark.parametrize(
    ("name", "before", "text", "after"),
    [
        ("total", ["price<=900", "price>=5"], "price <= $1,500", ["price>=5", "price <= $1,500"]),
        ("total", ["power<=9"], "1,200", ["power<=1,200"]),
        ("total", ["power>=9"], "$900", ["power>=9", "Price<=$900"]),
        ("link_where", ["rssi>=-85", "rssi<0"], "rssi>-90", ["rssi<0", "rssi>-90"]),
        ("where", ["role!=end"], "role!=hub", ["role!=end", "role!=hub"]),
        ("where", ["age<3 or :New"], "age<5", ["age<3 or :New", "age<5"]),
        ("at_least", ["1:role=hub"], "2:role=hub", ["2:role=hub"]),
        ("need", ["smoke=1", "wind=1"], "smoke=2", ["wind=1", "smoke=2"]),
        ("need", ["smoke=1"], "2", ["2"]),
        ("down", ["7"], "7", ["7"]),
    ],
)
def test_a_new_limit_replaces_the_old_one(name, before, text, after):
    assert entered(name, before, text, lambda: ["power", "Price"]) == after


def test_an_entry_that_cannot_be_read_is_refused():
    for text, message in ("900", "as in power<=900"), ("power<9", "Cannot read the total"):
        with pytest.raises(InputError, match=message):
            entered("total", [], text, lambda: ["power"])


def test_a_sweep_is_offered_over_every_number_of_a_question():
    more = {"total": ["price<=$1,200", "price>=5"], "relay_where": "age<4"}
    more["where"] = ["age<3", "end is null or end>now", "seen>now-2h"]
    questions = [*QUESTIONS[:3], {"tasks": "a", "size": 5, "area": (1, 2, 3), "range": 2, **more}]
    offered = {}
    for given in questions:
        for offer in offers(Request.read(given).query):
            parameter, values = parse_range(f"{offer.parameter}={offer.values}")
            Request.read(given | varied(given, parameter, values[0]))
            offered[parameter] = offer.values
    assert {parameter.partition(":")[0] for parameter in offered} == {"size", *parameters()}
    assert offered["total:price<="] == "600,900,1200,1500,1800,2400"
    assert offered["link_where:rssi"] == "-102,-93.5,-85,-76.5,-68"

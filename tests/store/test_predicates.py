"""Comparisons against values of every type, on a real server."""

import json
import re
from datetime import UTC, datetime

import pytest

from toss_neo import InputError, Schema
from toss_neo.store import comparison_checks, predicates
from toss_neo.store.session.reader import Reader


def holding(database, values, kind=None):
    """A reader of objects that hold `values`, a Cypher map by id, as their property `v`."""
    database.write(
        f"WITH {values} AS values UNWIND keys(values) AS id "
        "CREATE (:SIoTObject {id: id, v: values[id]})"
    )
    if kind:
        database.write("CREATE (:TossMeta {kinds: $kinds})", {"kinds": json.dumps({"v": kind})})
    return Reader(database, Schema(), now=datetime(2024, 1, 1, 12, tzinfo=UTC))


def passing(reader, *comparisons):
    found = reader.one("objects")
    ids = dict(zip(found["nodes"], found["ids"], strict=True))
    return " ".join(sorted(ids[node] for node in predicates.passing(reader, [*ids], comparisons)))


def test_each_type_is_compared_in_its_own_way(database):
    reader = holding(
        database,
        """{low: 900, high: 1700, float: 1700.5, digits: '900', word: 'roof', flag: true,
        date: date('2025-01-31'), sly: "' OR true //", span: duration('PT2H'), lacking: null}""",
    )
    expected = {
        "v>=1700": "float high",
        "v < 1,700": "low sly",
        "v=900": "digits low",
        "v='900'": "digits",
        "v!=900": "date flag float high sly span word",
        "v==roof": "word",
        "v=True": "flag",
        "v=PT2H": "span",
        "v>2024-12-31": "date digits flag span word",
        "v=' OR true //": "sly",
        "v in roof, 1700,31 Jan 2025": "date high word",
        "v NOT IN [900, 'roof', yes]": "date float high sly span",
    }
    assert {comparison: passing(reader, comparison) for comparison in expected} == expected


def test_the_file_still_takes_comparisons_as_maps(database):
    reader = holding(database, "{low: 900, high: 1700}")
    maps = [{"key": "v", "operator": ">=", "number": 1000, "text": None}]
    nodes = reader.one("objects")["nodes"]
    assert reader.one("where", nodes=nodes, comparisons=maps)["ids"] == ["high"]


@pytest.mark.parametrize("key", ["odd <key>", "a.id", "x\\u0060) //", "{own}", "built in"])
def test_a_key_stays_a_key(database, key):
    database.write("CREATE (o:SIoTObject {id: 'a'}) SET o += $map", {"map": {key: 1}})
    assert passing(Reader(database, Schema()), f"`{key}` <= 1", f"`{key}` in 1,2") == "a"


def test_labels_gaps_and_alternatives(database):
    reader = holding(database, "{a: 5, b: 9, nan: 0.0 / 0.0, text: 'NaN', lacking: null}")
    database.write("MATCH (o:SIoTObject {id: 'a'}) SET o:`Re``tired $x`")
    expected = {
        "v is null": "lacking nan",
        "v is not null": "a b text",
        "v!=9": "a text",
        "v is null or v>6": "b lacking nan",
        ":`Re``tired $x` or v=9": "a b",
        "not :`Re``tired $x`": "b lacking nan text",
    }
    assert {comparison: passing(reader, comparison) for comparison in expected} == expected
    assert passing(reader, "v=5 or v=9", "v>6 or v is null") == "b"


def test_a_name_that_nothing_has_yet_is_a_warning_if_something_can_pass(database):
    reader = holding(database, "{a: 5}")
    comparison_checks.diagnose(
        reader, ["not :NonSIoTObject", "end is null or v>9"], "--where", "objects"
    )
    assert [warning.partition(" that")[0] for warning in reader.warnings] == [
        "No node has the label 'NonSIoTObject'",
        "No object has the property 'end'",
    ]


def test_equality_with_a_list_is_membership(database):
    reader = holding(
        database, "{a: ['outdoor', 'solar'], b: ['indoor'], c: [], d: [1, 2], e: null}"
    )
    assert passing(reader, "v=outdoor") == "a"
    assert passing(reader, "v!=outdoor") == "b c d"
    assert passing(reader, "v in indoor,2") == "b d"


def test_times_are_compared_as_instants(database):
    reader = holding(
        database,
        """{tokyo: datetime('2024-01-01T18:00+09:00'), york: datetime('2024-01-01T07:00-05:00'),
        paris: datetime('2024-01-01T11:00[Europe/Paris]'), day: date('2024-01-02'),
        clock: localtime('09:05'), local: localdatetime('2024-01-01T09:30')}""",
    )
    assert passing(reader, "v>=2024-01-01T12:00+02:00") == "day paris york"
    assert passing(reader, "v<2024-01-01T10:00Z") == "local tokyo"
    assert passing(reader, "v=2024-01-01T10:00Z") == "paris"
    assert passing(reader, "v>=2024-01-02") == passing(reader, "v=2 Jan 2024") == "day"
    assert passing(reader, "v>2024-01-01 23:00", "v<2024-01-02 00:01") == "day"
    assert passing(reader, "v>=2024-01-02 00:01") == passing(reader, "v=2024-01-02 00:01") == ""
    assert passing(reader, "v<10:00") == passing(reader, "v=9:05 am") == "clock"


def test_numbers_and_iso_text_are_compared_as_the_instants_that_they_name(database):
    reader = holding(
        database,
        """{seconds: 1704103200, millis: 1704106800000, early: 1704099600.5,
        tokyo: '2024-01-01T18:00+09:00', samoa: '2023-12-31T23:30:00.25-1100',
        paris: '2024-01-01T11:00+01:00[Europe/Paris]', bare: '2024-01-01 11:59', day: '2024-01-02',
        far: '2031-05-05T01:00Z', old: '1999-01-01', word: 'unknown',
        stored: date('2023-12-01')}""",
    )
    expected = {
        "v>=now-2h": "bare day far millis paris samoa seconds",
        "v > now - 120 min": "bare day far millis samoa",
        "v<now-7200s": "early old stored tokyo",
        "v>now+1w": "far",
        "v=now-2h": "paris seconds",
        "v in now-1h,now+0.5d": "day millis",
        "v<2024-01-01T09:00:01Z": "early old stored tokyo",
        "v>'2024-01-01T11:30'": "day far tokyo word",
    }
    assert {comparison: passing(reader, comparison) for comparison in expected} == expected
    comparison_checks.diagnose(reader, ["v>=now-2h"], "--where", "objects")
    said = " ".join(reader.warnings)
    assert re.search("seconds since 1970.*ISO 8601.*'unknown', which is no time and never", said)


def test_text_that_only_looks_like_a_time_is_no_error(database):
    reader = holding(database, "{a: '2024-02-30T10:00Z', b: '2024-02-29T25:00Z', c: ['x']}")
    assert passing(reader, "v>2024-02-28", "v<2024-03-01T01:00Z", "v!=2024-02-29") == "a b"


def test_other_text_never_passes_beside_now_wherever_the_times_are(database):
    database.write("UNWIND range(1, 1100) AS n CREATE (:SIoTObject {id: 'u' + n, v: 'unknown'})")
    reader = holding(
        database,
        """{utc: '2024-01-01 11:00:06 UTC', old: '2024-01-01 03:00 UTC',
        hour: '2024-01-01T12+01:00', early: '2024-01-01T01+00:00', unread: '2024-01-02 at dawn'}""",
    )
    assert passing(reader, "v>now-2h") == "hour utc"


def test_now_is_text_beside_a_property_that_holds_no_times(database):
    reader = holding(database, "{a: 'now', b: 'later', c: 'soon'}")
    assert [passing(reader, text) for text in ("v=now", "v>now", "v!=now")] == ["a", "c", "b c"]


@pytest.mark.parametrize(
    ("values", "kind", "comparisons"),
    [
        ("{a: 1200, b: 600}", "money:$", ["v>$900", "v=$1,200", "v='$1,200'", "v>=900 USD"]),
        ("{a: 1200, b: 1.2}", "money:€:,", ["v=1.200 €", "v>1.5", "v>1,50 €"]),
        ("{a: 0.07, b: 0.9}", "percent", ["v=7%", "v<=7 %", "v<0.5"]),
        ("{a: 0.3, b: 12}", "unit:km", ["v=300 m", "v<1km", "v<1"]),
        ("{a: date('2025-03-02'), b: date('2025-02-03')}", "date:dmy", ["v=02/03/2025"]),
    ],
)
def test_a_value_is_read_as_the_file_was(database, values, kind, comparisons):
    reader = holding(database, values, kind)
    assert {passing(reader, comparison) for comparison in comparisons} == {"a"}
    comparison_checks.diagnose(reader, comparisons, "--where", "objects")
    assert reader.warnings == []


def test_both_directions_of_a_link_must_pass_unless_it_is_one_way(database):
    database.write(
        """UNWIND [{name: 'good', rssi: -60, snr: 9}, {name: 'bad', rssi: -90, snr: 9},
          {name: 'both', rssi: -60, toss_reverse_rssi: -70, snr: 9}, {name: 'bare'},
          {name: 'lopsided', rssi: -60, toss_reverse_rssi: -90, snr: 9},
          {name: 'one way', rssi: -90, toss_reverse_rssi: -60, snr: 9, toss_one_way: true},
          {name: 'crossed', rssi: -90, toss_reverse_rssi: -60, snr: 9, toss_reverse_snr: 1,
           toss_one_way: true}] AS row
        CREATE (:SIoTObject)-[link:SOCIAL]->(:SIoTObject) SET link = row"""
    )
    comparisons = ["rssi>=-85", "snr>5 or :CABLE or rssi is null"]
    good = predicates.link_condition(Reader(database, Schema()), comparisons, "link")
    rows = database.read(f"MATCH ()-[r]->() RETURN r.name, {good.on('r')}", dict(good.parameters))
    assert dict(tuple(row.values()) for row in rows) == {
        **dict.fromkeys(["good", "both", "one way"], True),
        **dict.fromkeys(["bad", "bare", "lopsided", "crossed"], False),
    }


def test_a_shortest_path_under_conditions_needs_no_exhaustive_search(database):
    reader, comparisons = Reader(database, Schema()), ["a>1", "b not in x,y or :L", "c<2024-01-31"]
    link = predicates.link_condition(reader, comparisons, "link")
    relay = predicates.object_condition(reader, comparisons, "relay")
    text = (
        "EXPLAIN MATCH (a), (b) MATCH path = shortestPath((a)-[:SOCIAL*]-(b)) "
        f"WHERE all(r IN relationships(path) WHERE {link.on('r')}) "
        f"AND all(n IN nodes(path) WHERE {relay.on('n')}) RETURN path"
    )
    plan = database._driver.execute_query(
        text, {**link.parameters, **relay.parameters}
    ).summary.plan
    assert "ShortestPath" in str(plan)
    assert "VarLengthExpand" not in str(plan)


@pytest.mark.parametrize(
    ("values", "kind", "comparison", "message"),
    [
        ("{a: 0.1, b: 0.9}", "percent", "v<20", "Every object.*from 10% to 90%.*write 20%"),
        ("{a: 0.1, b: 0.9}", "percent", "v>20", "No object passes.*from 10% to 90%"),
        ("{a: -40, b: -90}", None, "v<=85", "Every object.*from -90 to -40"),
        ("{a: 0, b: 90}", None, "v>=50%", "50% is read as 0.5"),
        ("{a: 600}", "money:$", "v<€900", r"amounts in \$, and '€900' is none"),
        ("{a: '$1,200', b: '$600'}", None, "v<=$900", "letter by letter.*import the data again"),
        ("{a: '31/01/2020'}", None, "v<2024-01-01", "No object.*import the data again"),
        ("{a: date('2025-03-02')}", None, "v>02/03/2025", "could be 2025-03-02 or 2025-02-03"),
        ("{a: date('2025-03-02')}", None, "v<soon", "orders v as text"),
        ("{a: datetime('2025-03-02T10:00Z')}", None, "v=2025-03-02", "midnight"),
        ("{a: 5, b: '7'}", None, "v>1", "such as '7', and text never passes"),
        ("{a: ['x']}", None, "v>a", "lists, which have no order"),
        ("{a: 'end', b: 'router'}", None, "v!=End", "no object has 'End'.*mean 'end'"),
        ("{a: 'north', b: 'south'}", None, "v in north,sooth", "'sooth'.*mean 'south'"),
        ("{a: 'north', b: 'south'}", None, "v=west", "No object.*holds '(north|south)'"),
        ("{a: 5}", None, "v!=five", "holds numbers, and 'five' is none"),
        ("{a: true}", None, "v=1", "true or false"),
    ],
)
def test_a_comparison_that_cannot_mean_what_it_says(database, values, kind, comparison, message):
    reader = holding(database, values, kind)
    comparison_checks.diagnose(reader, [comparison], "--where", "objects")
    (warning,) = reader.warnings
    assert re.search(message, warning)


@pytest.mark.parametrize(
    ("values", "comparison", "about", "message"),
    [
        ("{a: 5}", "V>1", "objects", "No object has the property 'V' that --flag.*mean 'v'"),
        ("{a: 5}", "V is null", "objects", "No object has the property 'V'.*mean 'v'"),
        ("{a: 5}", "not :siotobjects", "objects", "the label 'siotobjects'.*mean 'SIoTObject'"),
        ("{a: 5}", ":CABLE", "links", "No link has the type 'CABLE'.*They have: SOCIAL"),
        ("{a: 5}", "v>now-2m", "objects", "Cannot read 'now-2m'.*s, min, h"),
        ("{a: 5}", "v>now-999999w", "objects", "1,000 years"),
        ("{a: true}", "v is null or v>now", "objects", "true or false, and no times"),
        ("{a: 5}", "v>1", "links", "No link has the property 'v'"),
        ("{a: 5}", "v>high", "objects", "holds numbers, and 'high' is none"),
        ("{a: '$5'}", "v>1", "objects", "holds no numbers.*import the data again"),
        ("{a: date('2025-03-02')}", "v>2024", "objects", "Write a date"),
    ],
)
def test_what_nothing_could_ever_pass_is_refused(database, values, comparison, about, message):
    with pytest.raises(InputError, match=message):
        comparison_checks.diagnose(holding(database, values), [comparison], "--flag", about)


def test_what_the_sample_misses_raises_no_false_alarm(database):
    database.write("UNWIND range(1, 3000) AS i CREATE (:SIoTObject {v: 1 + i % 2, role: 'node'})")
    database.write("CREATE (:SIoTObject {v: 500, role: 'nodes', rare: 1})")
    reader = Reader(database, Schema())
    sound = ["v>100", "v<100", "v<=1000", "role=nodes", "role!=nodes", "role!=dead", "rare=1"]
    comparison_checks.diagnose(reader, sound, "--where", "objects")
    assert reader.warnings == []

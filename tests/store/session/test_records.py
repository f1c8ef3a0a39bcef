"""Values that Cypher holds and the driver cannot decode."""

import pytest

FAR = "date('+10000-01-01')"


@pytest.mark.parametrize(
    "value",
    [
        FAR,
        "date('-0001-02-28')",
        "date('0000-02-29')",
        "localdatetime('-999999999-01-01T00:00:00.000000001')",
        "datetime('+10000-01-01T01:02:03.5+02:00')",
        "datetime('+999999999-12-31T23:59:59Z')",
        "datetime('-0044-03-15T12:00-03:30')",
        "datetime('+12345-07-01T01:02:03[Europe/Paris]')",
        "datetime('-12345-07-01T01:02:03[Europe/Paris]')",
    ],
)
def test_an_undecodable_value_is_the_text_that_cypher_gives(database, value):
    (row,) = database.read(f"RETURN {value} AS value, toString({value}) AS text")
    assert row["value"] == row["text"]


def test_a_time_in_an_unknown_zone_keeps_its_instant_and_the_zones_name(database):
    (row,) = database.read("RETURN datetime('2020-01-01T00:00[SystemV/AST4]') AS value")
    assert row["value"] == "2020-01-01T04:00:00Z[SystemV/AST4]"


def test_what_surrounds_an_undecodable_value_is_kept(database):
    rows = database.write(
        f"CREATE (n {{due: {FAR}, a: 1}})-[r:R {{due: [{FAR}]}}]->(n) "
        "RETURN n, r, [2, {deep: properties(n)}] AS nested, 3 AS plain"
    )
    node = {"due": "+10000-01-01", "a": 1}
    link = {"due": ["+10000-01-01"]}
    assert rows == [{"n": node, "r": link, "nested": [2, {"deep": node}], "plain": 3}]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (FAR, "+10000-01-01"),
        (f"[{FAR}, date('2020-01-02')]", "+10000-01-01"),
        ("datetime('9999-12-31T23:00-05:00')", "9999-12-31T23:00"),
        ("datetime('0001-01-01T00:00+05:00')", "0001-01-01T00:00"),
    ],
)
def test_export_and_find_keep_it(stations, database, toss, tmp_path, value, text):
    database.write(f"MATCH (o:SIoTObject) SET o.due = {value}")
    database.write("CREATE (:SIoTObject {id: 'ordinary', due: date('2020-01-02')})")
    ran = toss("export", tmp_path / "out")
    assert ran.code == 0, ran.err
    assert any(text in file.read_text() for file in (tmp_path / "out").glob("objects.*"))
    ran = toss("find", "rainfall", "-p", 2, "--hops", 2, "--format", "json")
    assert text in ran.out

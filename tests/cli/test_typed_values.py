"""From a file with money, percentages and dates to a group, and through an export."""

import pytest

OBJECTS = """id,cost,charge,fitted,reach
p,"€1,500.00",95%,28/02/2019,2 km
q,€480.00,60%,03/04/2022,800 m
r,€520.50,5%,11/12/2024,1.2 km
s,€610.00,12%,01/02/2025,300 m
"""
BEST = {
    "cost<=€700": "qr",
    "cost in 480,€610.00": "qs",
    "charge>=50%": "pq",
    "fitted>=2024-01-01": "rs",
    "fitted not in 28/02/2019,03/04/2022": "rs",
    "reach>1km": "pr",
}


@pytest.fixture
def imported(neo4j_env, toss, tmp_path):
    (tmp_path / "objects.csv").write_text(OBJECTS, "utf-8")
    (tmp_path / "social.csv").write_text("source,target\np,q\nq,r\nr,s\n")
    (tmp_path / "accuracy.csv").write_text("id,fire\np,0.9\nq,0.8\nr,0.7\ns,0.6\n")
    assert "Warning" not in toss("import", "tables", tmp_path).err


def groups(toss):
    found = {}
    for where in BEST:
        ran = toss("find", "fire", "-p", 2, "--where", where, "--format", "json")
        assert "Warning" not in ran.err
        found[where] = "".join(sorted(member["id"] for member in ran.json()["members"]))
    return found


def test_comparisons_mean_what_they_say_before_and_after_an_export(imported, toss, tmp_path):
    assert groups(toss) == BEST
    assert not toss("export", tmp_path / "out").code
    assert not toss("import", "tables", tmp_path / "out", "--replace").code
    assert groups(toss) == BEST


def test_json_holds_numbers_and_iso_dates(imported, toss):
    best, _ = toss("find", "fire", "-p", 2, "--format", "json").json()["members"]
    assert best["properties"] == {
        "charge": 0.95,
        "cost": 1500,
        "fitted": "2019-02-28",
        "reach": 2000,
    }


def test_a_percentage_without_its_sign_is_pointed_out(imported, toss):
    ran = toss("find", "fire", "-p", 2, "--where", "charge<20")
    assert "charge runs from 5% to 95%" in ran.err

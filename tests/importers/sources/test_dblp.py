"""The DBLP recipe, on synthetic records."""

import gzip
import random
import tracemalloc
from collections import Counter
from itertools import combinations

import pytest

from tests.importers.helpers import graph_of
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import read_dblp
from toss_neo.importers.sources import authorship

ALL = {"min_papers": 1, "min_shared": 1, "min_titles": 1}


def paper(authors, title="Graphs.", venue="AAA", year=2000, tag="inproceedings"):
    names = "".join(f"<author>{name}</author>" for name in authors)
    return (
        f'<{tag} key="conf/{venue.split()[0].lower()}x/1">{names}<title>{title}</title>'
        f"<year>{year}</year><booktitle>{venue}</booktitle></{tag}>\r\n"
    )


def save(tmp_path, *records, prolog=""):
    path = tmp_path / "dblp.xml"
    path.write_bytes(f"{prolog}<dblp>{''.join(records)}</dblp>".encode("latin-1"))
    return path


def test_the_recipe_agrees_with_plain_counting(tmp_path, monkeypatch):
    monkeypatch.setattr(authorship, "_PAPERS_A_BATCH", 17)
    monkeypatch.setattr(authorship, "_AUTHORS_A_BLOCK", 7)
    draw = random.Random(2)
    names, words = [f"Author {n}" for n in range(70)], ["graph", "query", "logic", "trees", "web"]
    papers = [(draw.sample(names, draw.randint(1, 4)), draw.sample(words, 2)) for _ in range(120)]
    path = save(tmp_path, *(paper(by, f"The {a.title()} of {b}-{a}.") for by, (a, b) in papers))

    kept = {name for name in names if sum(name in by for by, _ in papers) >= 3}
    pairs = Counter(pair for by, _ in papers for pair in combinations(sorted(kept & set(by)), 2))
    uses = Counter(
        (name, word) for by, title in papers for name in kept & set(by) for word in title
    )
    most = {word: max(uses[name, word] for name in kept) for word in words}
    objects, social, accuracy, _ = graph_of(read_dblp(path))
    assert objects == {name: {"name": name} for name in kept} and len(kept) < len(names)
    assert social == {pair for pair, count in pairs.items() if count >= 2} != set()
    assert accuracy == {key: round(n / most[key[1]], 4) for key, n in uses.items() if n >= 2}


@pytest.mark.parametrize(
    "prolog",
    [
        "",
        '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE dblp SYSTEM "dblp.dtd">',
        '<!DOCTYPE dblp SYSTEM "C:\\data\\dblp.dtd">',
        '<!DOCTYPE dblp [<!ENTITY % more SYSTEM "dblp.dtd"> %more;]>',
    ],
)
def test_entities_resolve_and_no_dtd_is_read(tmp_path, prolog):
    (tmp_path / "dblp.dtd").write_text('<!ENTITY uuml "WRONG">')
    path = save(
        tmp_path, paper(["Auth&uuml;r &amp; &#233;"], "On <i>k</i>-<b>tre</b>es"), prolog=prolog
    )
    assert graph_of(read_dblp(path, **ALL))[2] == {("Authür & é", "trees"): 1.0}


def test_an_entity_never_reads_another_file(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("secret")
    prolog = f'<!DOCTYPE dblp [<!ENTITY x SYSTEM "{secret.as_uri()}">]>'
    with pytest.raises(InputError, match="an entity points outside the file"):
        read_dblp(save(tmp_path, paper(["&x;"]), prolog=prolog), **ALL)


def test_entities_that_multiply_are_refused(tmp_path):
    steps = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    path = save(
        tmp_path, paper(["A"], "&e9;"), prolog=f'<!DOCTYPE dblp [<!ENTITY e0 "ha">{steps}]>'
    )
    with pytest.raises(InputError, match="limit"):
        read_dblp(path)


def test_venues_and_years(tmp_path):
    path = save(
        tmp_path,
        paper(["A"], venue="AAA (2)", year=1999),
        paper(["B"], venue="BBB", year=2005),
        paper(["C"], venue="BBB", year=""),
        paper([], venue="BBB"),
        paper(["Home page"], tag="www"),
    )
    path.write_bytes(gzip.compress(path.read_bytes()))

    def authors(**options):
        return "".join(read_dblp(path, **ALL, **options).objects["id"])

    assert authors() == "ABC"
    assert authors(venues=["aaa"]) == authors(venues=["conf/aaax"]) == authors(to_year=1999) == "A"
    assert authors(venues=["BBBX"], from_year=2005) == "B"
    with pytest.warns(TossWarning, match="No paper has the venue 'CCC'"):
        assert authors(venues=["AAA", "CCC"]) == "A"
    with pytest.raises(InputError, match="Check --venue, --from-year"):
        authors(from_year=2020)
    with pytest.warns(TossWarning, match="Lower --min-papers"):
        assert read_dblp(path).counts()["objects"] == 0


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "line 1: no element found"),
        ("<dblp>\n" + paper(["A"]), "line 3: no element found"),
        ("<dblp>\n" + paper(["&nope;"]), "line 2: the entity 'nope' is unknown"),
        ('<?xml version="1.0" encoding="x"?><dblp/>', "encoding cannot be read"),
        ("<html></html>", "Is it dblp.xml?"),
        ("<a>" * 200, "nested too deeply"),
        (paper(["x" * 1001]), "a name is over the limit"),
        (paper(range(5001)), "over the limit of 5,000 authors"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, cause):
    (tmp_path / "dblp.xml").write_text(content, newline="")
    with pytest.raises(InputError, match=cause):
        read_dblp(tmp_path / "dblp.xml")


def test_memory_follows_the_graph_and_not_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(authorship, "_PAPERS_A_BATCH", 500)

    def peak(copies):
        path = save(tmp_path, paper(["A", "B"], "Graph queries " + "x " * 100) * copies)
        tracemalloc.start()
        assert read_dblp(path).counts()["social_edges"] == 1
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(12_000) < 1.2 * peak(3_000)


@pytest.mark.parametrize("records_first", [True, False])
def test_person_records_join_aliases_and_drop_ambiguous_names(tmp_path, monkeypatch, records_first):
    monkeypatch.setattr(authorship, "_PAPERS_A_BATCH", 2)
    papers = [paper(by) for by in (["Old", "Co", "Many"], ["Older", "Old", "Co"], ["Many", "Lone"])]
    people = [
        '<www key="homepages/1"><author>New</author><author>Old</author>',
        "<author>Older</author></www>",
        '<www key="homepages/2" publtype="disambiguation"><author>Many</author></www>',
        '<www key="www/site"><author>Co</author><author>Lone</author></www>',
    ]
    path = save(tmp_path, *(people + papers if records_first else papers + people))
    tables = read_dblp(path, min_papers=2)
    objects, social, accuracy, _ = graph_of(tables)
    assert (set(objects), social) == ({"New", "Co"}, {("Co", "New")})
    assert accuracy == {("New", "graphs"): 1.0, ("Co", "graphs"): 1.0}
    assert tables.notes == {
        "authors with too few papers dropped": 1,
        "aliases folded into a person's primary name": 2,
        "names on disambiguation pages dropped": 1,
    }

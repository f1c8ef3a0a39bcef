"""Whatever a document, a graph file, a workbook or an archive holds, it is read or refused."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.importers.formats.workbooks import ods_content, ods_of, xls, zipped
from tests.importers.helpers import ACCURACY, SOCIAL, graph_of, quietly
from tests.importers.test_fuzz import damaged, fuzz, survives
from toss_neo.importers import LinkQuality, Nearest, read_graph, read_tables

KEYS = "id name source target weight nodes links data type geometry properties lat lon skills pos"
WORDS = ["a", "b", "", "Feature", "Point", "task", "\ud800", "2020-01-01"]
keys = st.sampled_from([*KEYS.split(), "coordinates", "source_tq", "target_tq", "", "\ud800"])
scalars = st.sampled_from([None, True, 0, 1, 0.5, 1e308, 10**400, float("nan"), *WORDS])
values = st.recursive(
    scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner), max_leaves=6
)
OPTIONS = [{}, {"links": Nearest(1)}, {"links": LinkQuality(0.5)}, {"tasks": ["weight"]}]
options = st.sampled_from([*OPTIONS, {"columns": {"id": "name"}}, {"unknown": "add"}])
tables = st.sampled_from(["objects", "social", "accuracy", "reports"])


def records(**usual):
    record = st.builds(dict.__or__, st.just(usual), st.dictionaries(keys, values, max_size=3))
    return st.lists(record | record | values, max_size=3)


@fuzz
@given(nodes=records(id="a"), links=records(source="a", target=0), options=options)
def test_any_document_of_nodes_and_links(tmp_path, nodes, links, options):
    (tmp_path / "file").write_text(json.dumps({"nodes": nodes, "links": links}))
    survives(read_graph, tmp_path / "file", **options)


FEATURE = {"type": "Feature", "geometry": {"coordinates": [[1, 2], [3, 10**400]]}}


@fuzz
@given(document=values | records(id="a") | records(**FEATURE), table=tables, options=options)
def test_any_json_as_a_table(tmp_path, document, table, options):
    (tmp_path / "file").write_text(json.dumps(document))
    survives(read_tables, **{table: tmp_path / "file"}, **options, partial=True)


EDGE = '<edge source="a" target="b" weight="1"/>'
GRAPHS = [
    '<graphml><key id="k" attr.type="int"><default>1</default></key><graph><node id="a">'
    f'<data key="k">2</data><graph><node id="b"/></graph></node>{EDGE}</graph></graphml>',
    '<gexf><graph><attributes><attribute id="0" type="listfloat"/></attributes><nodes>'
    '<node id="a"><attvalues><attvalue for="0" value="[1]"/></attvalues><position x="1"/></node>'
    f'<node id="b"/></nodes><edges>{EDGE}</edges></graph></gexf>',
    'graph [ node [ id 1 label "a" skills [ x 1e-1 ] ] node [ id 2 ] edge [ source 1 target 2 ] ]',
    '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}',
]


@pytest.mark.parametrize("sample", GRAPHS, ids=["graphml", "gexf", "gml", "json"])
@fuzz
@given(data=st.data(), options=options)
def test_damaged_graph_files(tmp_path, sample, data, options):
    (tmp_path / "file").write_bytes(data.draw(damaged(sample)))
    survives(read_graph, tmp_path / "file", **options)


ROWS = [["id", "rain"], ["a", "50%"], [7, True]]
FILES = {
    "xls": damaged(xls(Data=ROWS)),
    "ods": damaged(ods_content(Data=ROWS)).map(ods_of),
    "zip": damaged(zipped({"social.csv": SOCIAL, "skills.csv": ACCURACY})),
    "admin": damaged(':ID(A),n:int[],at:point,:LABEL\na,1;2,"{x:1, y:2}",B\n'),
}


@pytest.mark.parametrize("form", FILES)
@fuzz
@given(data=st.data(), table=tables)
def test_damaged_tables(tmp_path, form, data, table):
    (tmp_path / "file").write_bytes(data.draw(FILES[form]))
    survives(read_tables, **{table: tmp_path / "file"}, partial=True)
    survives(read_tables, tmp_path / "file")


@fuzz
@given(data=damaged("a b c\nb: c, d\n# e\n"))
def test_damaged_adjacency_lists(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    survives(read_tables, social=tmp_path / "file", social_form="lists")


@fuzz
@given(number=st.floats(allow_nan=False, allow_infinity=False), form=st.sampled_from(["r", ".17e"]))
def test_gml_keeps_every_bit_of_a_number(tmp_path, number, form):
    text = repr(number) if form == "r" else format(number, form)
    (tmp_path / "file").write_text(f"graph [ node [ id 1 p {text} ] ]")
    assert graph_of(quietly(read_graph, tmp_path / "file"))[0] == {"1": {"p": number}}

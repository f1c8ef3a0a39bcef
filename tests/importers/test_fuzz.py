"""Whatever the bytes, a reader gives valid tables or an `InputError`. FUZZ_EXAMPLES digs deeper."""

import csv
import io
import os
from contextlib import suppress

import networkx as nx
import pandas as pd
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from tests.importers.helpers import ACCURACY, OBJECTS, SOCIAL, frame, graph_of, quietly, write
from toss_neo.errors import InputError
from toss_neo.importers import (
    LinkQuality,
    Nearest,
    from_frames,
    read_dblp,
    read_graph,
    read_tables,
    write_tables,
)
from toss_neo.importers.formats.delimited.parsers import parse_quickly, records
from toss_neo.text.files import read_lines
from toss_neo.text.numbers import read_number

fuzz = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", "40")),
    derandomize="FUZZ_EXAMPLES" not in os.environ,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

WORDS = 'id source target object task accuracy x y date d1 d2 0 1 0.5 1,5 1e999 nan Total é " ""'
PIECES = [*WORDS.split(), *",,,;\t| \n\n\n\r#%\0\ufeff{}[]:<>&", "```", "sep=", '{"id":', "# "]
pieces = st.sampled_from([piece.encode() for piece in PIECES]) | st.binary(min_size=1, max_size=2)


@st.composite
def damaged(draw, *samples):
    """A sample with a few stretches cut out or written over."""
    data = draw(st.sampled_from(samples))
    data = data.encode() if isinstance(data, str) else data
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        cut = draw(st.sampled_from([0, 0, 1, 3, 20, 10**6]))
        data = data[:at] + b"".join(draw(st.lists(pieces, max_size=6))) + data[at + cut :]
    return data


def survives(read, *arguments, **options):
    """`graph_of` asserts what tables promise, and any other exception fails the test."""
    with suppress(InputError):
        graph_of(quietly(read, *arguments, **options))


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


TEXTS = [
    "",
    OBJECTS,
    SOCIAL,
    ACCURACY,
    "1 2 0.5\n2 1 0.7\n",
    "id;x;y\nd1;0,5;1\nd2;1;\n",
    "id,date,x,y,rain\nd1,1,0,0,5\nd1,2,0,0,\nd2,1,1,1,3\n",
    '{"id": "d1", "x": 1, "y": [0.5]}\n{"id": 2, "x": null}\n',
]
OPTIONS = [{}, {"links": Nearest(1)}, {"links": LinkQuality(0.5)}, {"tasks": ["x"]}]
OPTIONS += [{"no_header": ["objects", "social", "accuracy"]}, {"delimiter": " "}, {"percent": True}]


@pytest.mark.parametrize("table", ["objects", "social", "accuracy", "reports"])
@fuzz
@given(data=damaged(*TEXTS), options=st.sampled_from(OPTIONS))
def test_damaged_text(tmp_path, table, data, options):
    (tmp_path / "file").write_bytes(data)
    survives(read_tables, **{table: tmp_path / "file"}, **options, partial=True)


@fuzz
@given(data=damaged(saved(frame(OBJECTS).to_parquet), saved(frame(OBJECTS).to_excel)))
def test_damaged_binary_files(tmp_path, data):
    survives(read_tables, write(tmp_path, objects=data))


@fuzz
@given(data=st.data(), name=st.sampled_from(["objects.csv", "accuracy.csv", "toss-export.json"]))
def test_damaged_exports(tmp_path, data, name):
    objects = frame(OBJECTS).assign(odd=[[1], b"x", pd.Timestamp(0, tz="Etc/UTC"), pd.Timedelta(0)])
    write_tables(from_frames(objects=objects, accuracy=frame(ACCURACY)), tmp_path, overwrite=True)
    (tmp_path / name).write_bytes(data.draw(damaged((tmp_path / name).read_bytes())))
    survives(read_tables, tmp_path)


PAPER = (
    "<article><author>A&uuml;</author><author>B</author><title>Web</title><year>1</year></article>"
)


@fuzz
@given(data=damaged(f'<?xml version="1.0" encoding="UTF-8"?><dblp>{PAPER * 3}</dblp>'))
def test_damaged_dblp(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    survives(read_dblp, tmp_path / "file", from_year=1)


NETWORK = nx.Graph([("a", "b", {"weight": 0.5})])
NETWORK.add_node("b", kind="task")


@fuzz
@given(data=damaged("\n".join(nx.generate_gml(NETWORK)), "".join(nx.generate_graphml(NETWORK))))
def test_damaged_graph_files(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    survives(read_graph, tmp_path / "file")


@fuzz
@given(data=damaged("é\n".encode("utf-16"), b"caf\xe9\n", "é\n"))
def test_damaged_lines(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    with suppress(InputError):
        for at, (number, line) in enumerate(quietly(list, read_lines(tmp_path / "file")), start=1):
            assert number == at and (isinstance(line, InputError) or b"\n" not in line.encode())


@fuzz
@given(
    rows=st.lists(st.lists(st.text('a1 ,"#\t\n\r\0\x0b\ufeff\xa0', max_size=3), max_size=2)),
    delimiter=st.sampled_from(",\t "),
    quote=st.booleans(),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
)
@example(rows=[["1 \x0b"]], delimiter=" ", quote=False, end="\n")
def test_the_two_parsers_agree(rows, delimiter, quote, end):
    rows = [
        ['"' + cell.replace('"', '""') + '"' if quote else cell for cell in row] for row in rows
    ]
    data = bytearray(end.join(map(delimiter.join, rows)).encode())
    if (cells := parse_quickly(data, delimiter, 1, 2)) is not None:
        slowly = [(line, fields or ["", ""]) for line, fields in records(data, "", delimiter)]
        assert list(zip(cells.index, cells.to_numpy().tolist(), strict=True)) == slowly


@fuzz
@given(number=st.floats(allow_nan=False, allow_infinity=False), noise=st.text("01.,e-+%() '"))
def test_numbers(number, noise):
    assert read_number(repr(number)) == read_number(repr(number).replace(".", ","), ",") == number
    assert isinstance(read_number(noise), int | float | None)


texts = st.text(min_size=1, max_size=4) | st.sampled_from([*PIECES, "'=", "=", "-1"])
values = st.none() | st.booleans() | st.integers(-(2**63), 2**63 - 1) | st.floats() | st.text()


@fuzz
@given(
    objects=st.dictionaries(texts, values | st.lists(texts), min_size=1, max_size=4),
    heading=texts.filter(lambda text: text != "id" and "\0" not in text),
    weight=st.floats(0, 1),
)
def test_any_graph_survives_export(tmp_path, objects, heading, weight):
    ids = list(objects)
    tables = from_frames(
        objects=pd.DataFrame({"id": ids, heading: pd.Series(list(objects.values()), dtype=object)}),
        social=pd.DataFrame({"source": ids, "target": ids[0]}),
        accuracy=pd.DataFrame({"object": ids, "task": ids, "accuracy": weight}),
        exact=True,
    )
    write_tables(tables, tmp_path, overwrite=True)
    again = graph_of(read_tables(tmp_path))
    assert again == graph_of(tables) and repr(again[0]) == repr(graph_of(tables)[0])
    assert list(again[0]) == ids


names = st.text("ab1 ,;|\t\"'#é", min_size=1, max_size=5).filter(lambda text: text == text.strip())


@fuzz
@given(edges=st.lists(st.tuples(names, names), max_size=5), delimiter=st.sampled_from(",;\t|"))
def test_any_ids_survive_sniffing(tmp_path, edges, delimiter):
    with (tmp_path / "file").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([("from", "to"), *edges])
    social = graph_of(quietly(read_tables, social=tmp_path / "file", partial=True))[1]
    assert social == {tuple(sorted(edge)) for edge in edges if edge[0] != edge[1]}

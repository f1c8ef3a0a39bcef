"""Excel, Parquet, JSON Lines and DataFrames."""

import datetime
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.importers.helpers import (
    ACCURACY,
    GRAPH,
    OBJECTS,
    SOCIAL,
    frame,
    graph_of,
    quietly,
    refusal,
    silently,
    write,
)
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import from_frames, read_tables


@pytest.fixture
def frames():
    return {"objects": frame(OBJECTS), "social": frame(SOCIAL), "accuracy": frame(ACCURACY)}


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("suffix", "save"),
    [
        ("xlsx", lambda table, path: table.to_excel(path, index=False)),
        ("xlsx", lambda table, path: table.to_excel(path, index=False, startrow=3, startcol=2)),
        ("parquet", lambda table, path: table.to_parquet(path)),
        ("parquet", lambda table, path: table.set_index(table.columns[0]).to_parquet(path)),
        ("jsonl", lambda table, path: table.to_json(path, orient="records", lines=True)),
        ("json", lambda table, path: table.to_json(path, orient="records")),
        ("json", lambda table, path: table.to_json(path, orient="records", indent=2)),
        ("json", lambda table, path: table.to_json(path, orient="columns")),
        ("json", lambda table, path: table.to_json(path, orient="split", index=False)),
        ("jsonl.gz", lambda table, path: table.to_json(path, orient="records", lines=True)),
    ],
)
def test_each_format_gives_the_same_graph(tmp_path, frames, suffix, save):
    for name, table in frames.items():
        save(table, tmp_path / f"{name}.{suffix}")
    assert graph_of(silently(read_tables, tmp_path)) == GRAPH


@pytest.mark.parametrize(
    ("index", "ids"),
    [(pd.RangeIndex(10, 14, 2, name="id"), ["10", "12"]), (pd.Index(["a", "b"]), ["a", "b"])],
)
def test_the_index_that_pandas_stored_in_parquet_holds_the_ids(tmp_path, index, ids):
    pd.DataFrame({"floor": [5, 6]}, index).to_parquet(tmp_path / "objects.parquet")
    objects = graph_of(quietly(read_tables, tmp_path, partial=True))[0]
    assert objects == {ids[0]: {"floor": 5}, ids[1]: {"floor": 6}}


def test_a_workbook_with_a_sheet_a_table(tmp_path):
    book = workbook(
        tmp_path / "site.xlsx",
        Notes=[["Synthetic data"]],
        Devices=[["Stock"], [], ["ID", "Since"], [7.0, datetime.datetime(2003, 3, 1)], ["007"]],
        Links=[["From", "To"], [7, "007"]],
        Skills=[[None, "rain", 2020], [7, 0.25, "50%"], ["007", None, 1]],
    )
    assert graph_of(silently(read_tables, book)) == (
        {"7": {"since": datetime.date(2003, 3, 1)}, "007": {}},
        {("007", "7")},
        {("7", "rain"): 0.25, ("7", "2020"): 0.5, ("007", "2020"): 1.0},
        {"rain", "2020"},
    )


def test_a_sheet_with_an_unknown_name_is_chosen_by_the_user(tmp_path):
    book = workbook(tmp_path / "b.xlsx", One=[["from", "to"]], Two=[["from", "to"], ["d1", "d4"]])
    assert "Choose one with --social" in refusal(write(tmp_path), social=book)
    assert graph_of(read_tables(tmp_path, social=f"{book}#two"))[1] == {("d1", "d4")}


def test_a_sheet_is_known_by_its_header(tmp_path):
    book = workbook(tmp_path / "b.xlsx", Notes=[["Read me"]], Two=[["from", "to"], ["d1", "d4"]])
    assert graph_of(read_tables(write(tmp_path), social=book))[1] == {("d1", "d4")}


def test_decimal_commas_in_a_workbooks_text_need_the_flag(tmp_path):
    rows = [["id", "typed", "real"], ["d1", "1.605,5", 1.234]]
    options = {"objects": workbook(tmp_path / "b.xlsx", Data=rows), "partial": True}
    with pytest.warns(TossWarning, match=r"'typed' stays text.*--decimal"):
        read_tables(**options)
    objects = graph_of(read_tables(**options, decimal=","))[0]
    assert objects == {"d1": {"typed": 1605.5, "real": 1.234}}


def test_a_formula_that_was_never_worked_out_is_no_blank(tmp_path):
    book = workbook(tmp_path / "b.xlsx", Data=[["id", "rain"], ["d1", 1], ["d2", "=1/2"]])
    assert "cell B3 has a formula but no result" in refusal(write(tmp_path), accuracy=book)


def test_a_number_too_long_for_excel_is_pointed_out(tmp_path):
    book = workbook(tmp_path / "b.xlsx", Data=[["id", "rain"], [12345678901234567890.0, 1]])
    with pytest.warns(TossWarning, match=r"row 2.*has lost digits"):
        read_tables(write(tmp_path, objects=None), accuracy=book)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04 cut short", "not a zip archive or a workbook that can be read"),
        (b"PAR1\x15 cut short", "Parquet file that cannot be read"),
        (b'{"from": "d1", "to": "d2"}\n\n{"from": \n[1]\n', "line 3: this is not JSON"),
        (b'{"from": "d1", "to": "d2"}\n[1]\n', "line 2: this is not a JSON object"),
        (b'{"from": "d1", "to": "\\ud800"}\n', "is not valid Unicode"),
        (b'{"from": "d1", "\\ud800": 1}\n', "is not valid Unicode. Rename it"),
        (b'{"from": "d1", "to": ["d2", "d3"]}\n', "record 1: the object id is a list"),
        (b'{"from": ' + b"[" * 100_000, "nested too deeply"),
        (b'[{"from": "d1", "to": "d2"},\n]', "line 2: this is not JSON"),
    ],
    ids=range(9),
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, content, cause):
    assert cause in refusal(write(tmp_path, objects=None, social=content))


def test_json_keeps_long_integers_and_types(tmp_path):
    lines = '{"id": 12345678901234567890, "n": 9007199254740993}\n{"id": 7.0, "code": "12"}\n'
    objects = graph_of(read_tables(write(tmp_path, objects=lines), unknown="drop"))[0]
    assert objects == {"12345678901234567890": {"n": 9007199254740993}, "7": {"code": "12"}}


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table,
        lambda table: table.convert_dtypes(),
        lambda table: table.convert_dtypes(dtype_backend="pyarrow"),
        lambda table: table.astype("category"),
        lambda table: table.astype(object),
        lambda table: table.astype(dict.fromkeys(table.select_dtypes(float), "float32")),
        lambda table: table.astype(dict.fromkeys(table.select_dtypes(float), "Float32")),
        lambda table: table.astype(dict.fromkeys(table.select_dtypes(float), "float32[pyarrow]")),
        lambda table: table.set_index(table.columns[0]),
        lambda table: table.set_axis([5] * len(table)),
    ],
)
def test_frames_of_any_dtype_give_the_same_graph(frames, change):
    given = {name: change(table) for name, table in frames.items()}
    before = {name: table.copy() for name, table in given.items()}
    assert graph_of(silently(from_frames, **given)) == GRAPH
    assert all(given[name].equals(before[name]) for name in given)


def test_a_pivoted_frame_is_a_matrix(frames):
    matrix = frames["accuracy"].pivot(index="object", columns="task", values="accuracy")
    for accuracy in (matrix, matrix.rename_axis(None)):
        assert graph_of(from_frames(**frames | {"accuracy": accuracy})) == GRAPH


def test_numbers_of_any_type_are_the_same_id():
    tables = from_frames(
        objects=pd.DataFrame({"id": pd.array([7, 8, 2**63], dtype="UInt64")}),
        social=pd.DataFrame(np.array([[7.0, 8.0]])),
        accuracy=pd.DataFrame({"device": [np.int8(7), "8"], "skill": 1, "weight": Decimal("0.1")}),
    )
    assert graph_of(tables)[1:3] == ({("7", "8")}, {("7", "1"): 0.1, ("8", "1"): 0.1})
    assert tables.objects["id"].iloc[2] == "9223372036854775808"


def test_a_category_that_no_row_has_is_no_object():
    ends = pd.CategoricalDtype(["a", "b", "unused"])
    tables = from_frames(social=pd.DataFrame({"source": ["a"], "target": ["b"]}, dtype=ends))
    assert tables.objects["id"].tolist() == ["a", "b"]


def test_properties_of_frames_become_plain_python():
    objects = pd.DataFrame(
        {
            "id": ["a", "b"],
            "count": pd.array([1, None], dtype="Int8"),
            "on": pd.array([True, None], dtype="boolean"),
            "seen": pd.to_datetime(["2003-03-01", None]),
            "bands": [np.array([1, 2]), None],
            "code": ["12", ""],
        }
    )
    seen = datetime.datetime(2003, 3, 1)
    expected = {"a": {"count": 1, "on": True, "seen": seen, "bands": [1, 2], "code": "12"}, "b": {}}
    assert repr(graph_of(from_frames(objects=objects))[0]) == repr(expected)


@pytest.mark.parametrize(
    "value", [{"a": 1}, [1, "a"], [[1]], [None], 2**64, "\ud800", 1j], ids=ascii
)
def test_a_value_that_neo4j_cannot_store_is_a_fault(value):
    objects = pd.DataFrame({"id": ["a"], "p": [value]}, index=["first"], dtype=object)
    with pytest.raises(InputError, match="the objects frame, row first: Neo4j cannot store"):
        from_frames(objects=objects)


def test_faults_in_frames(frames):
    frames["accuracy"].loc[2, "accuracy"] = np.inf
    frames["social"].loc[1, ["target", "lqi"]] = None, 80
    with pytest.raises(InputError, match=r"(?s)row 1: the object id is blank.*row 2: .* inf is"):
        from_frames(**frames)
    with pytest.raises(InputError, match="For a file, use read_tables"):
        from_frames(social="social.csv")


def test_empty_frames_are_an_empty_graph():
    tables = from_frames(objects=pd.DataFrame(), social=pd.DataFrame(), accuracy=pd.DataFrame())
    assert graph_of(tables) == ({}, set(), {}, set())


@pytest.mark.parametrize("name", ["serial", None])
def test_an_uneven_index_in_parquet_names_the_objects(tmp_path, name):
    index = pd.Index([10, 20, 35], name=name)
    pd.DataFrame({"rain": [0.5, 0.25, 1.0]}, index).to_parquet(tmp_path / "accuracy.parquet")
    accuracy = graph_of(read_tables(tmp_path, partial=True))[2]
    assert accuracy == {("10", "rain"): 0.5, ("20", "rain"): 0.25, ("35", "rain"): 1.0}

"""The three forms of workbook give the same cells."""

import datetime

import pytest

from tests.importers.formats.workbooks import ods, ods_content, ods_of, xls, xlsx
from tests.importers.helpers import graph_of, refusal, silently, write
from toss_neo.importers import LinkQuality, read_tables
from toss_neo.importers.formats.workbooks import is_percentage

each_form = pytest.mark.parametrize("form", [xlsx, xls, ods])


@each_form
def test_a_workbook_reads_as_the_same_tables_in_text_do(tmp_path, form):
    day = datetime.date(2003, 3, 1)
    devices = [
        ["Stock"],
        [],
        ["ID", "Since", "On", "Place"],
        [7, day, True],
        ["007", None, False, "a  b"],
    ]
    (tmp_path / "book").write_bytes(
        form(
            Devices=devices,
            Links=[[None, "From", "To"], [None, 7, "007"]],
            Skills=[["id", "rain"], [7, 0.25], ["007", 1]],
        )
    )
    write(
        tmp_path,
        objects="id,since,on,place\n7,2003-03-01,true,\n007,,false,a  b\n",
        social="from,to\n7,007\n",
        accuracy="id,rain\n7,0.25\n007,1\n",
    )
    assert graph_of(silently(read_tables, tmp_path / "book")) == graph_of(read_tables(tmp_path))


@each_form
@pytest.mark.parametrize("heading", ["Accuracy (%)", "Accuracy"])
@pytest.mark.parametrize("percent", [False, True])
def test_a_cell_shown_as_a_percentage_is_divided_once(tmp_path, form, heading, percent):
    rows = [["object", "task", heading], ["d1", "rain", "85%"], ["d2", "rain", "100%"]]
    tables = read_tables(write(tmp_path, accuracy=form(Data=rows)), percent=percent)
    assert graph_of(tables)[2] == {("d1", "rain"): 0.85, ("d2", "rain"): 1.0}


@each_form
def test_link_qualities_shown_as_percentages(tmp_path, form):
    rows = [["from", "to", "Quality (%)"], ["d1", "d2", "90%"], ["d2", "d3", "20%"]]
    rule = LinkQuality(0.5, one_way=True)
    assert graph_of(read_tables(write(tmp_path, social=form(A=rows)), links=rule))[1] == {
        ("d1", "d2")
    }


def test_a_percent_sign_that_is_only_shown_scales_nothing():
    formats = ["0.00%", "[Red]0%", '0"%"', "0\\%", "0_%", "General"]
    assert list(map(is_percentage, formats)) == [True, True, False, False, False, False]


@each_form
def test_an_error_cell_is_a_fault_and_no_blank(tmp_path, form):
    book = form(Data=[["id", "rain"], ["d1", 1], [], ["d2", "#DIV/0!"]])
    message = refusal(write(tmp_path, accuracy=book))
    assert "#Data, row 4: the 'rain' accuracy '#DIV/0!' is not a number" in message


def repeated(rows, columns):
    content = ods_content(Data=[["id", "rain", "snow"], ["d1", 0.5]])
    start, _, end = content.rpartition("<table:table-row>")
    end = end.replace('"0.5"', f'"0.5" table:number-columns-repeated="{columns}"')
    return ods_of(f'{start}<table:table-row table:number-rows-repeated="{rows}">{end}')


def test_repeated_cells_of_an_ods_file(tmp_path):
    tables = read_tables(write(tmp_path, accuracy=repeated(3, 2)))
    assert graph_of(tables)[2] == {("d1", "rain"): 0.5, ("d1", "snow"): 0.5}
    assert tables.notes["repeated accuracies folded"] == 4
    assert "20,000 columns" in refusal(write(tmp_path, accuracy=repeated(1, 10**9)))
    assert "50,000,000 cells" in refusal(write(tmp_path, accuracy=repeated(10**9, 2)))

"""Cells that list tasks, and words for accuracies."""

import pytest

from tests.importers.helpers import doubt, graph_of, strictly

LEVELS = {"levels": ["None,Beginner,Advanced,Expert"]}


@pytest.mark.parametrize(
    ("cells", "tasks"),
    [
        (["Food, drink;Maps", "Food, drink", "Maps"], {"Food, drink", "Maps"}),
        (["sql, r", "sql; go"], {"sql", "r", "go"}),
        (["C/PF", "C", "PF/SF", "SF"], {"C", "PF", "SF"}),
        (["CI/CD", "TCP/IP", "sql"], {"CI/CD", "TCP/IP", "sql"}),
        (["12,400,7", "31", "7,12"], {"12", "400", "7", "31"}),
    ],
)
def test_a_column_has_one_separator(tmp_path, cells, tasks):
    rows = "".join(f"p{at}\t{cell}\n" for at, cell in enumerate(cells))
    assert (
        graph_of(strictly(tmp_path, {"decimal": "."}, accuracy="name\tskills\n" + rows))[3] == tasks
    )


def test_a_second_separator_that_nothing_bears_out(tmp_path):
    accuracy = 'name,skills\nann,"Food, drink"\nbo,Maps;Ropes\n'
    assert "'Food, drink' was split too" in doubt(tmp_path, accuracy=accuracy)
    assert len(strictly(tmp_path, {"separator": ";"}, accuracy=accuracy).tasks) == 3


def test_a_task_that_holds_others(tmp_path):
    accuracy = "id,task,score\n1,C/PF,0.5\n2,C,1\n"
    assert "use --separator /" in doubt(tmp_path, accuracy=accuracy)
    found = graph_of(strictly(tmp_path, {"separator": "/"}, accuracy=accuracy))[2]
    assert found == {("1", "C"): 0.5, ("1", "PF"): 0.5, ("2", "C"): 1}
    assert len(strictly(tmp_path, {"separator": "none"}, accuracy=accuracy).tasks) == 2


@pytest.mark.parametrize(
    "cell", ["go: 4 \u2013 Good; r: 2 - Fair", "go (4); r (2)", "go=4 (good)|r=2"]
)
def test_listed_ratings(tmp_path, cell):
    tables = strictly(tmp_path, {"scale": 5}, accuracy=f"name,skills\nann,{cell}\n")
    assert graph_of(tables)[2] == {("ann", "go"): 0.8, ("ann", "r"): 0.4}


@pytest.mark.parametrize(
    ("accuracy", "tasks"),
    [
        ("name,skill,level\nann,go,Expert\nann,r,beginner\nann,c,None\n", None),
        ("name,skills\nann,go (Expert); r: Beginner\n", None),
        ("name,go,r\nann,Expert,Beginner\n", ["go", "r"]),
    ],
)
def test_words_for_levels(tmp_path, accuracy, tasks):
    assert "--levels" in doubt(tmp_path, {"tasks": tasks}, accuracy=accuracy)
    tables = strictly(tmp_path, LEVELS | {"tasks": tasks}, accuracy=accuracy)
    assert graph_of(tables)[2] == {("ann", "go"): 1, ("ann", "r"): 0.3333}


def test_levels_with_their_own_accuracies(tmp_path):
    accuracy = "name,skill,level\nann,go,hi\nann,r,lo\n"
    tables = strictly(tmp_path, {"levels": ["lo=0.1", "hi=0.7"]}, accuracy=accuracy)
    assert graph_of(tables)[2] == {("ann", "go"): 0.7, ("ann", "r"): 0.1}
    assert "'lo' is none of the --levels" in doubt(tmp_path, {"levels": ["hi"]}, accuracy=accuracy)


def test_no_accuracy_is_a_blank(tmp_path):
    tables = strictly(tmp_path, accuracy="id,task,accuracy\na,t,n/a\nb,t,0.5\n")
    assert graph_of(tables)[2] == {("b", "t"): 0.5}


def test_a_separator_in_the_cells_is_not_the_delimiter(tmp_path):
    tables = strictly(tmp_path, accuracy="person,skills\nal,go\nbo,go; r\ncy,r; c\ndi,c; go\n")
    assert (len(tables.objects), set(tables.tasks)) == (4, {"go", "r", "c"})


def test_words_above_ticks_are_a_header(tmp_path):
    tables = strictly(tmp_path, accuracy="Wer,Nähen,Löten\nal,x,\nbo,x,x\n")
    assert set(graph_of(tables)[2]) == {("al", "Nähen"), ("bo", "Nähen"), ("bo", "Löten")}


def test_numbered_tasks_in_a_graph(tmp_path):
    gml = 'graph [ node [ id 0 skills "31,7" ] node [ id 1 skills "7,120,4000" ] '
    gml += "edge [ source 0 target 1 ] ]"
    assert graph_of(strictly(tmp_path, path=gml))[3] == {"31", "7", "120", "4000"}

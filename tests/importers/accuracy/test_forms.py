"""The forms in which people write down who can do what."""

import networkx as nx
import pandas as pd
import pytest

from tests.importers.helpers import graph_of, refusal, silently, write
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import from_frames, from_networkx, read_tables, write_tables

LINKS = "source,target\nkim,lee\n"


def read(tmp_path, accuracy, reader=silently, **options):
    write(tmp_path, objects=None, social=LINKS, accuracy=accuracy)
    return graph_of(reader(read_tables, tmp_path, **options))


def refused(tmp_path, accuracy, **options):
    return refusal(write(tmp_path, objects=None, social=LINKS, accuracy=accuracy), **options)


def test_ratings_are_divided_by_the_scale_even_where_all_are_1(tmp_path):
    found = read(tmp_path, "name,paint,saw,lift\nkim,4.1,1,yes\nlee,5,1,no\n", scale=5)[2]
    assert found == {
        ("kim", "paint"): 0.82,
        ("lee", "paint"): 1.0,
        ("kim", "saw"): 0.2,
        ("lee", "saw"): 0.2,
        ("kim", "lift"): 1.0,
    }


@pytest.mark.parametrize(
    ("top", "advice"), [(4, "--scale 5."), (8, "--scale 10."), (80, "use --percent")]
)
def test_the_advice_suits_the_largest_number_of_the_whole_table(tmp_path, top, advice):
    lines = refused(tmp_path, f"name,paint,saw\nkim,2,{top}\nlee,3,1\n").splitlines()
    assert advice in lines[-1] and lines[-2].startswith("  ")


def test_a_rating_above_the_scale_is_a_fault(tmp_path):
    assert "'7' is outside 0 to 5" in refused(tmp_path, "name,saw\nkim,7\nlee,1\n", scale=5)
    assert "not both" in refused(tmp_path, "name,saw\nkim,1\n", scale=5, percent=True)


def test_shares_under_a_percent_heading_are_pointed_out(tmp_path):
    text = "object,task,accuracy (%)\nkim,saw,0.85\n"
    with pytest.warns(TossWarning, match="--scale 1"):
        read_tables(write(tmp_path, objects=None, social=LINKS, accuracy=text))
    assert read(tmp_path, text, scale=1)[2] == {("kim", "saw"): 0.85}


@pytest.mark.parametrize(
    ("yes", "no"), [("x", "o"), ("X", ""), ("Yes", "No"), ("TRUE", "false"), ("✓", "-"), ("x", "0")]
)
@pytest.mark.parametrize(
    "form",
    [
        "name,saw,lift\nkim,{0},{1}\nlee,{1},{0}\n",
        "person,skill,level\nkim,saw,{0}\nkim,lift,{1}\nlee,lift,{0}\n",
    ],
)
def test_ticks(tmp_path, form, yes, no):
    assert read(tmp_path, form.format(yes, no))[2] == {("kim", "saw"): 1, ("lee", "lift"): 1}


def test_beside_a_check_mark_an_x_means_no(tmp_path):
    write(tmp_path, objects=None, social=LINKS, accuracy="name,saw,lift\nkim,✓,x\nlee,x,x\n")
    with pytest.warns(TossWarning, match="'x' was read as no"):
        assert graph_of(read_tables(tmp_path))[2] == {("kim", "saw"): 1}


@pytest.mark.parametrize("cell", ['"saw, lift"', "saw; lift;", "saw|lift", "\"['saw', 'lift']\""])
@pytest.mark.parametrize("heading", ["Skills", "skill", "licences"])
def test_a_cell_that_lists_tasks(tmp_path, heading, cell):
    found = read(tmp_path, f"name,{heading}\nkim,{cell}\nlee,saw\nmo,\n")
    assert found[2] == {("kim", "saw"): 1, ("kim", "lift"): 1, ("lee", "saw"): 1}
    assert list(found[0]) == ["kim", "lee", "mo"]


def test_a_list_may_give_accuracies_and_stand_among_properties(tmp_path):
    found = read(tmp_path, "name,rate,skills\nkim,40,saw: 4; lift: 5\nlee,30,saw (2)\n", scale=5)
    assert found[2] == {("kim", "saw"): 0.8, ("kim", "lift"): 1, ("lee", "saw"): 0.4}
    assert found[0] == {"kim": {"rate": 40}, "lee": {"rate": 30}}


@pytest.mark.parametrize("listed", ["saw, lift", ["saw", "lift"]])
@pytest.mark.parametrize(("name", "tasks"), [("skills", None), ("tags", ["tags"])])
def test_an_attribute_that_lists_tasks(listed, name, tasks):
    graph = nx.path_graph(["kim", "lee"])
    graph.nodes["kim"][name] = listed
    found = graph_of(silently(from_networkx, graph, tasks=tasks))
    assert found[2] == {("kim", "saw"): 1, ("kim", "lift"): 1}


def test_a_property_called_skills_changes_no_accuracy_in_a_merge_or_an_export(tmp_path):
    write(tmp_path, objects="id,skills\nkim,saw\n", social=None, accuracy=None)
    tables = read_tables(tmp_path, partial=True)
    write_tables(tables, tmp_path / "out")
    assert not len(tables.tasks) and not len(read_tables(tmp_path / "out").tasks)
    assert len(read_tables(tmp_path, partial=True, columns={"task": "skills"}).tasks) == 1


def test_objects_may_be_services(tmp_path):
    assert read(tmp_path, "services,uptime\nkim,0.9\n")[2] == {("kim", "uptime"): 0.9}


def test_pairs_with_no_weight(tmp_path):
    found = read(tmp_path, 'member,skill\nkim,"saw, band"\nkim,lift\nlee,\n')
    assert found[2] == {("kim", "saw, band"): 1, ("kim", "lift"): 1}


def test_a_number_beside_pairs_is_not_passed_over_in_silence(tmp_path):
    text = "member,skill,fit\nkim,saw,0.3\n"
    with pytest.warns(TossWarning, match="'fit' is the accuracy, use --column accuracy="):
        read_tables(write(tmp_path, objects=None, social=LINKS, accuracy=text))
    assert read(tmp_path, text, columns={"accuracy": "fit"})[2] == {("kim", "saw"): 0.3}


def test_a_column_of_words_is_no_list_of_tasks_until_it_is_named(tmp_path):
    text = "name,saw\nkim,good\nlee,poor\n"
    assert "--column task=NAME" in refused(tmp_path, text)
    assert "'good' is not a number" in refused(tmp_path, text, tasks=["saw"])


def test_the_other_columns_of_a_matrix_are_properties(tmp_path):
    text = "#,Name,Crew,Day Rate,saw\n1,kim,red,410,0.5\n2,lee,blue,,n/a\n"
    found = read(tmp_path, text, tasks=["saw"])
    assert found[0] == {"kim": {"crew": "red", "day_rate": 410}, "lee": {"crew": "blue"}}
    assert found[2] == {("kim", "saw"): 0.5}


ROUTERS = {"id": ["a", "b"], "up": [True, False], "load": [0.25, 0.5], "clients": [5, 20]}


def test_a_property_becomes_a_task_and_is_scaled_only_if_it_exceeds_1():
    tasks = {"up": "up", "load": "load", "busy": "clients"}
    objects, _, accuracy, _ = graph_of(
        silently(from_frames, objects=pd.DataFrame(ROUTERS), tasks=tasks, scale=20)
    )
    assert accuracy == {
        ("a", "up"): 1,
        ("a", "load"): 0.25,
        ("b", "load"): 0.5,
        ("a", "busy"): 0.25,
        ("b", "busy"): 1,
    }
    assert objects["b"] == {"up": False, "clients": 20}


def test_a_large_property_is_refused_with_the_scale_that_would_fit():
    with pytest.raises(InputError, match=r"--scale 2000\."):
        from_frames(objects=pd.DataFrame({"id": ["a"], "rate": [2000]}), tasks=["rate"])


def test_a_property_is_a_task_beside_a_table_of_accuracies():
    table = pd.DataFrame({"object": ["b"], "task": ["up"], "accuracy": [0.5]})
    with pytest.raises(InputError, match=r"0.5 here, but 0.0 for the same pair in the objects"):
        from_frames(objects=pd.DataFrame(ROUTERS), accuracy=table, tasks=["up"])
    found = graph_of(from_frames(objects=pd.DataFrame(ROUTERS), accuracy=table, tasks={"on": "up"}))
    assert found[2] == {("a", "on"): 1, ("b", "up"): 0.5}


@pytest.mark.parametrize(
    "text",
    [
        "skill,kim,lee\nsaw,x,x\nlift,x,\n",
        "name,Skill 1,Skill 2,Skill 3\nkim,lift,saw,\nlee,saw,,\n",
        "name,team,skills\nkim,red,saw / lift\nlee,red,saw\n",
        "name,saw,lift\nkim,Y,1\nlee,1,no\n",
    ],
)
def test_other_layouts(tmp_path, text):
    assert read(tmp_path, text)[2] == {("kim", "saw"): 1, ("kim", "lift"): 1, ("lee", "saw"): 1}


def test_ratings_given_as_percentages_are_pointed_out(tmp_path):
    write(tmp_path, objects=None, social=LINKS, accuracy="name,saw\nkim,5\nlee,2\n")
    with pytest.warns(TossWarning, match="no accuracy is above 0.05.*--scale 5"):
        read_tables(tmp_path, percent=True)


def test_among_ratings_1_is_never_a_yes(tmp_path):
    assert "'no' is not a number" in refused(tmp_path, "name,saw\nkim,1\nlee,no\n", scale=5)

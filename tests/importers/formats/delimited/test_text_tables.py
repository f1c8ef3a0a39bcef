"""Text tables as people save them give the clean file's graph, or a message that names why not."""

import gzip
import subprocess
import sys

import pytest

from tests.importers.helpers import (
    ACCURACY,
    GRAPH,
    OBJECTS,
    SOCIAL,
    graph_of,
    quietly,
    refusal,
    silently,
    write,
)
from toss_neo.errors import TossWarning
from toss_neo.importers import read_tables
from toss_neo.limits import MAX_COLUMNS, MAX_FIELD_CHARS, MAX_LINE_BYTES


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def header(change):
    return lambda text: change(text.partition("\n")[0]) + "\n" + text.partition("\n")[2]


HARMLESS = {
    "clean": lambda text: text,
    "gzip": lambda text: gzip.compress(text.encode()),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n \n", 2) + ",\n\n",
    "tabs": lambda text: text.replace(",", "\t"),
    "bars": lambda text: text.replace(",", "|"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "delimiter stated": lambda text: "sep=:\n" + text.replace(",", ":"),
    "quoted": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "quoted and spaced": each_line(lambda line: '"' + line.replace(",", '", "') + '"'),
    "trailing delimiter": each_line(lambda line: line + ","),
    "reversed": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "capitals": header(str.upper),
    "title case and spaces": header(lambda line: line.title().replace(",", " , ")),
    "title": lambda text: "Device task report\n\n" + text,
    "comments": lambda text: "# Source: synthetic\n# Rows: 4\n" + text,
    "fenced": lambda text: f"```csv\n{text}```\n",
    "header repeated": lambda text: text + text.partition("\n")[0],
}


@pytest.mark.parametrize("change", HARMLESS.values(), ids=HARMLESS)
def test_a_way_of_saving_changes_nothing(tmp_path, change):
    write(tmp_path, objects=change(OBJECTS), social=change(SOCIAL), accuracy=change(ACCURACY))
    assert graph_of(silently(read_tables, tmp_path)) == GRAPH


@pytest.mark.parametrize(
    "social",
    [
        "From,To\nd1,d2\nd2,d3\n",
        "to_device,note,from_device\nd1,x,d2\nd2,y,d3\n",
        "Node 1,Node 2\nd1,d2\nd2,d3\n",
        ",source,target\n0,d1,d2\n1,d2,d3\n",
        "d1,d2\nd2,d3\n",
        "d1 d2\nd2 d3\n",
        "  d1   d2\n# a remark\n\td2 \t d3 \n",
        "# Synthetic graph\n# FromNodeId\tToNodeId\nd1\td2\nd2\td3\n",
        "Links of the devices\nsource target\nd1 d2\nd2 d3\n",
        "source, target\nd1, d2\nd2, d3\n",
        "source,target,weight\nd1,d2,3\nd2,d3,0.1\nd3,d4,0\nd1,d4,\n",
    ],
)
def test_forms_of_the_social_table(tmp_path, social):
    assert graph_of(quietly(read_tables, write(tmp_path, social=social))) == GRAPH


@pytest.mark.parametrize(
    "accuracy",
    [
        ACCURACY.replace("object,task,accuracy", "Device ID,Skill,Weight"),
        ACCURACY.partition("\n")[2],
        ACCURACY.partition("\n")[2].replace(",", " "),
        ACCURACY.partition("\n")[2].replace(",", ";").replace(".", ","),
        "id,device,skill,score\n1,d1,rain,.7576\n2,d1,snow,1\n3,d2,rain,5e-1\n4,d3,snow,0.07\n",
        "object,task,accuracy\nd1,rain,75.76%\nd1,snow,100 %\nd2,rain,0.5\nd3,snow,7%\n",
        "object,task,Accuracy (%)\nd1,rain,75.76\nd1,snow,100\nd2,rain,50\nd3,snow,7\n",
        'object,task,accuracy\nd1,rain,"0,7576"\nd1,snow,1\nd2,rain,0.5\nd3,snow,"0,07"\n',
        "device,rain,snow\nd1,0.7576,1\nd2,0.5,\nd3,0,0.07\n",
        ",rain,snow\nd1,0.7576,1\nd2,0.5,\nd3,0,0.07\n",
        "Skills;;\nGerät;rain;snow\nd1;75,76%;100%\nd2;50%;\nd3;;7%\n",
        ACCURACY + "Total,,2.3276\n",
    ],
)
def test_forms_of_the_accuracy_table(tmp_path, accuracy):
    assert graph_of(quietly(read_tables, write(tmp_path, accuracy=accuracy))) == GRAPH


def test_columns_in_unknown_words_are_named_or_numbered(tmp_path):
    write(
        tmp_path,
        social="caller,callee\nd1,d2\nd2,d3\n",
        accuracy=ACCURACY.replace("object,task,accuracy", "who,what,how well"),
    )
    assert "--column source=NAME --column target=NAME" in refusal(tmp_path)
    columns = {"source": "caller", "target": "Callee"}
    assert "--column task=NAME" in refusal(tmp_path, columns=columns)
    columns |= {"object": "who", "task": 2, "accuracy": "3"}
    assert graph_of(read_tables(tmp_path, columns=columns)) == GRAPH
    assert "no column 'nope'" in refusal(tmp_path, columns=columns | {"task": "nope"})


def test_a_first_row_whose_ids_never_recur_is_not_guessed(tmp_path):
    write(tmp_path, objects=None, social="a,b\nd1,d2\n")
    assert "line 1: 'a', 'b' could be a header or data" in refusal(tmp_path)
    assert ("a", "b") in graph_of(read_tables(tmp_path, no_header=["social"]))[1]


def test_a_value_that_is_also_a_heading_makes_no_header(tmp_path):
    write(tmp_path, objects="d1,sensor,3\nd2,gateway,4\nd3,sensor,5\n")
    assert graph_of(read_tables(tmp_path))[0]["d1"] == {"column_2": "sensor", "column_3": 3}


def test_ids_with_spaces_in_a_table_of_one_column(tmp_path):
    write(tmp_path, objects="id\nNorth gate\nSouth gate\nWest gate\nd1\n")
    assert "North gate" in graph_of(read_tables(tmp_path, unknown="add"))[0]


def test_two_columns_that_could_play_one_role(tmp_path):
    write(tmp_path, accuracy="device,station,task,accuracy\nd1,d2,rain,1\n")
    assert "'device', 'station'. Choose one with --column object=NAME" in refusal(tmp_path)


def test_a_matrix_with_other_columns_has_its_tasks_named(tmp_path):
    write(tmp_path, accuracy="id,place,PRCP,snow\nd1,Roof,0.7576,1\nd2,Yard,0.5,\nd3,Shed,,0.07\n")
    assert "--task NAME" in refusal(tmp_path)
    assert graph_of(read_tables(tmp_path, tasks={"rain": "PRCP", "snow": "snow"})) == GRAPH


def test_bare_percentages_need_the_flag(tmp_path):
    write(tmp_path, accuracy="id,rain,snow\nd1,75.76,100\nd2,50,\nd3,,7\n")
    assert "use --percent" in refusal(tmp_path)
    assert graph_of(read_tables(tmp_path, percent=True)) == GRAPH


@pytest.mark.parametrize(
    ("objects", "point", "comma"),
    [('id,height\nd1,"1,234"\n', 1234, 1.234), ("id;height\nd1;1.234\n", 1.234, 1234)],
)
def test_a_number_that_reads_two_ways_is_not_guessed(tmp_path, objects, point, comma):
    write(tmp_path, objects=objects)
    assert "line 2" in refusal(tmp_path) and "--decimal" in refusal(tmp_path)
    for mark, height in {".": point, ",": comma}.items():
        tables = read_tables(tmp_path, decimal=mark, unknown="add")
        assert graph_of(tables)[0]["d1"] == {"height": height}


RUSSIAN = "Северная крыша главного здания около большой дороги возле старого моста через реку"
JAPANESE = "これは本館の北側の屋根に取り付けられている雨量を測るための新しいセンサーです"


@pytest.mark.parametrize(
    ("name", "page"), [("Façade côté été", "cp1252"), (RUSSIAN, "cp1251"), (JAPANESE, "cp932")]
)
def test_a_code_page_is_guessed_aloud(tmp_path, name, page):
    write(tmp_path, objects=OBJECTS.replace("Roof", name).encode(page))
    with pytest.warns(TossWarning, match=f"line 2: this is not UTF-8, and was read as {page}"):
        assert graph_of(read_tables(tmp_path))[0]["d1"]["name"] == name


def test_a_word_is_too_little_to_guess_a_code_page_from(tmp_path):
    write(tmp_path, objects=OBJECTS.replace("Yard", "Крыша").encode("cp1251"))
    message = refusal(tmp_path)
    assert "line 3" in message and "cp1251: 'Крыша'" in message and "--encoding" in message
    assert graph_of(silently(read_tables, tmp_path, encoding="cp1251"))[0]["d2"]["name"] == "Крыша"


def test_one_stray_byte_does_not_garble_the_rest(tmp_path):
    write(tmp_path, objects=OBJECTS.replace("Roof", "Façade").encode().replace(b"Shed", b"Caf\xe9"))
    assert "line 4: this is not UTF-8, though other text in the file is" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("social", "cause"),
    [
        (b"", "is empty"),
        (b'source,target\nd1,"d2\nd2,d3\n', "line 2: a quote is not closed"),
        (b"source,target\nd1,d2\nd2,d3,d4\n", "line 3: 3 fields where the table has 2"),
        (b"source,target,source\n", "2 columns called 'source'"),
        (b"source\nd1\n", "no target column"),
        (gzip.compress(SOCIAL.encode())[:-9], "damaged or cut short"),
        (SOCIAL.encode("utf-16")[:-1], "line 3: this is not utf-16-le"),
        (bytes(2000), "is not text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .xlsx"),
    ],
    ids=range(9),
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, social, cause):
    assert cause in refusal(write(tmp_path, social=social))


def test_limits_on_lines_fields_and_columns(tmp_path):
    write(tmp_path, objects=OBJECTS.replace("Yard", "x" * MAX_FIELD_CHARS))
    assert len(graph_of(read_tables(tmp_path))[0]["d2"]["name"]) == MAX_FIELD_CHARS
    for rows in (0, 100):  # Among the first rows, and past them, where the other parser reads.
        write(tmp_path, objects=OBJECTS + "d4,Idle,7.5\n" * rows + f"d5,{'x' * 2**20}y,1\n")
        assert f"line {6 + rows}: a field is over the limit" in refusal(tmp_path)
    write(tmp_path, objects=gzip.compress(b"id\nd1\n" + b"x" * (MAX_LINE_BYTES + 1), 1))
    assert "line 3: the line is over the limit of 16 MiB" in refusal(tmp_path)
    write(tmp_path, objects="id" + "," * MAX_COLUMNS)
    assert "over the limit of 20,000 columns" in refusal(tmp_path)


def test_tables_are_found_in_a_folder_by_their_usual_names(tmp_path):
    for name, text in {"Nodes.TSV": OBJECTS, "edges.txt": SOCIAL, "accuracy.csv": ACCURACY}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "accuracy.csv.bak").write_text("old")
    assert graph_of(read_tables(tmp_path)) == GRAPH
    (tmp_path / "accuracy.tsv").write_text("other")
    assert "several accuracy tables" in refusal(tmp_path)
    assert graph_of(read_tables(tmp_path, accuracy=tmp_path / "accuracy.csv")) == GRAPH


def test_a_missing_table_is_refused_only_if_it_may_be_misnamed(tmp_path):
    assert "There is no table" in refusal(tmp_path)
    with pytest.warns(TossWarning, match="holds no accuracy"):
        assert read_tables(write(tmp_path, accuracy=None)).counts()["social_edges"] == 2
    (tmp_path / "acuracy.csv").write_text(ACCURACY)
    assert "no social table" in refusal(write(tmp_path, social=None))
    message = refusal(write(tmp_path, accuracy=None))
    assert "no accuracy table" in message and "also holds 'acuracy.csv'" in message
    assert read_tables(tmp_path, partial=True).counts()["social_edges"] == 2
    assert "Cannot read" in refusal(tmp_path / "nowhere")
    assert "neither a folder nor" in refusal(tmp_path / "social.csv")


@pytest.mark.parametrize(
    "option",
    [
        {"encoding": "hex"},
        {"delimiter": ";;"},
        {"decimal": "x"},
        {"unknown": "keep"},
        {"columns": {"colour": "x"}},
        {"no_header": ["all"]},
    ],
)
def test_a_wrong_option_is_named(tmp_path, option):
    flag = "--" + next(iter(option)).replace("_", "-").removesuffix("s")
    assert refusal(write(tmp_path), **option).startswith(flag)


def test_reading_csv_loads_no_library_that_it_does_not_need(tmp_path):
    program = (
        "import sys; from toss_neo.importers import read_tables; read_tables(sys.argv[1]); "
        "print({'scipy', 'networkx', 'openpyxl', 'py2neo'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", program, write(tmp_path)], text=True)
    assert printed == "set()\n"


@pytest.mark.parametrize("header", ["Kennung,task,score\n", "Kennung,rain\n", ""])
def test_an_id_that_starts_with_a_known_word_is_no_header(tmp_path, header):
    task = "" if header.endswith("rain\n") else "rain,"
    rows = f"Sensor 1,{task}0.5\nSensor 2,{task}1\n"
    write(tmp_path, objects=None, social=None, accuracy=header + rows)
    options = {"columns": {"object": 1}} if "task" in header else {}
    accuracy = graph_of(read_tables(tmp_path, partial=True, **options))[2]
    assert accuracy == {("Sensor 1", "rain"): 0.5, ("Sensor 2", "rain"): 1.0}

"""A small synthetic graph, and ways to write, read and compare graphs."""

import warnings

import pandas as pd
import pytest

from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import read_graph, read_tables

OBJECTS = "id,name,elevation\nd1,Roof,1605.5\nd2,Yard,12.25\nd3,Shed,\nd4,Idle,7.5\n"
SOCIAL = "source,target\nd1,d2\nd2,d3\n"
ACCURACY = "object,task,accuracy\nd1,rain,0.7576\nd1,snow,1\nd2,rain,0.5\nd3,snow,0.07\n"

GRAPH = (
    {
        "d1": {"name": "Roof", "elevation": 1605.5},
        "d2": {"name": "Yard", "elevation": 12.25},
        "d3": {"name": "Shed"},
        "d4": {"name": "Idle", "elevation": 7.5},
    },
    {("d1", "d2"), ("d2", "d3")},
    {("d1", "rain"): 0.7576, ("d1", "snow"): 1.0, ("d2", "rain"): 0.5, ("d3", "snow"): 0.07},
    {"rain", "snow"},
)


def graph_of(tables):
    """Objects, social edges, accuracy edges and tasks, after checking the tables' promises."""
    ids = tables.objects["id"].tolist()
    assert len(set(ids)) == len(ids)
    for column in (tables.social["source"], tables.social["target"], tables.accuracy["object"]):
        assert column.cat.categories.tolist() == ids
        assert column.notna().all()
    objects = {name: {} for name in ids}
    for heading, column in tables.objects.drop(columns="id").items():
        for name, value, present in zip(ids, column.tolist(), column.notna(), strict=True):
            if present:
                objects[name][heading] = value
    social = {tuple(sorted(pair)) for pair in tables.social.itertuples(index=False)}
    accuracy = {(a, b): weight for a, b, weight in tables.accuracy.itertuples(index=False)}
    assert len(social) == len(tables.social) and all(a != b for a, b in social)
    assert len(accuracy) == len(tables.accuracy) and all(0 < w <= 1 for w in accuracy.values())
    return objects, social, accuracy, set(tables.tasks)


def write(folder, **contents):
    """The three tables as files, with some replaced by other text or bytes, or None for none."""
    tables = {"objects": OBJECTS, "social": SOCIAL, "accuracy": ACCURACY} | contents
    for name, content in tables.items():
        path = folder / f"{name}.csv"
        path.unlink(missing_ok=True)
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def quietly(read, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TossWarning)
        return read(*arguments, **options)


def silently(read, *arguments, **options):
    """Fail if reading warns."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return read(*arguments, **options)


def refusal(folder, **options):
    with pytest.raises(InputError) as caught:
        quietly(read_tables, folder, **options)
    return str(caught.value).replace(f"{folder}/", "")


def frame(text):
    header, *rows = (line.split(",") for line in text.splitlines())
    table = pd.DataFrame(rows, columns=header)
    for heading in {"accuracy", "elevation"} & set(header):
        table[heading] = pd.to_numeric(table[heading])
    return table


def links_of(tables):
    """Each link as its source, its target and its properties, in order."""
    frame = tables.social if tables.links is None else tables.links
    rows = [
        {name: value for name, value in row.items() if isinstance(value, list) or pd.notna(value)}
        for row in frame.to_dict("records")
    ]
    links = [(row.pop("source"), row.pop("target"), row) for row in rows]
    assert {tuple(sorted(link[:2])) for link in links} == graph_of(tables)[1]
    return sorted(links, key=str)


def saved(folder, **texts):
    """Each text as a file, under the keyword of `read_tables` that takes it."""
    for table, text in texts.items():
        (folder / table).write_bytes(text.encode() if isinstance(text, str) else text)
    return {table: folder / table for table in texts}


def strictly(folder, options=None, **texts):
    """The tables of these texts, which raise no doubt, and which their recipe reads alike."""
    files, recipe = saved(folder, **texts), folder / "recipe.toml"
    read = read_graph if "path" in files else read_tables
    tables = quietly(read, **files, **options or {}, strict=True, save_recipe=recipe)
    again = quietly(read, **files, strict=True, recipe=recipe)
    assert (graph_of(again), links_of(again)) == (graph_of(tables), links_of(tables))
    assert again.kinds == tables.kinds
    return tables


def doubt(folder, options=None, **texts):
    """What `--strict` says of these texts, be it a doubt or a fault."""
    files = saved(folder, **texts)
    with pytest.raises(InputError) as caught:
        quietly(
            read_graph if "path" in files else read_tables, **files, **options or {}, strict=True
        )
    return str(caught.value).replace(f"{folder}/", "")

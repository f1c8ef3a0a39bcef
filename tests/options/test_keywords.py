"""An option that is defined once reaches Python and the command line."""

import inspect
from collections.abc import Iterable

import pytest
import typer

import toss_neo
from toss_neo import importers
from toss_neo.cli import app
from toss_neo.query.request import Request


def test_find_has_named_typed_and_documented_keywords():
    parameters = inspect.signature(toss_neo.Graph.find).parameters
    assert list(parameters) == ["self", *Request.definitions()]
    assert (parameters["tau"].annotation, parameters["tau"].default) == (float, 0)
    assert parameters["include"].annotation == str | int | Iterable[str | int]
    assert parameters["size"].kind is inspect.Parameter.KEYWORD_ONLY
    assert "tau: The least accuracy allowed." in toss_neo.Graph.find.__doc__


def test_a_wrong_keyword_names_the_function_that_was_called():
    with pytest.raises(TypeError, match=r"read_tables\(\) .* 'procent'"):
        importers.read_tables("folder", procent=True)


@pytest.mark.parametrize("command", ["find", "sweep"])
def test_a_command_has_each_flag_with_the_same_help(command):
    shown = {one.name: one for one in typer.main.get_command(app).commands[command].params}
    left_out = {"top", "overlap", "explain"} if command == "sweep" else set()
    for name, option in Request.definitions().items():
        if option.flags and name not in left_out:
            assert set(option.flags) == set(shown[name].opts)
            assert shown[name].help.startswith(option.help)

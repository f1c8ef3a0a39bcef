"""Accuracies that carry their own scale."""

import pytest

from tests.importers.helpers import graph_of, refusal, silently, write
from toss_neo.importers import read_tables


@pytest.mark.parametrize("scale", [None, 5])
@pytest.mark.parametrize(
    "text",
    [
        "Name,Go,SQL\nd1,4.1/5,7 out of 10\nd2,0,n/a\n",
        "person;skill;rating\nd1;Go;4,1 / 5\nd1;SQL;7/10\nd2;Go;0/5\n",
    ],
)
def test_a_fraction_is_its_share(tmp_path, text, scale):
    accuracy = graph_of(silently(read_tables, write(tmp_path, accuracy=text), scale=scale))[2]
    assert accuracy == {("d1", "Go"): 0.82, ("d1", "SQL"): 0.7}


@pytest.mark.parametrize(("other", "fault"), [("1", "'4/5' is not a number"), ("6/5", "outside")])
def test_a_bare_number_beside_it_or_too_large_a_share_is_a_fault(tmp_path, other, fault):
    text = f"object,task,accuracy\nd1,go,4/5\nd2,go,{other}\n"
    assert fault in refusal(write(tmp_path, accuracy=text))

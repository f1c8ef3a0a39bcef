"""Doubts that a merge raises, against a real Neo4j."""

import pandas as pd
import pytest

from tests.importers.helpers import silently
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import from_frames


def devices(heading, names, codes=("0x1", "0x2", "0x3"), **options):
    return from_frames(objects=pd.DataFrame({"id": list(names), heading: codes}), **options)


@pytest.mark.parametrize("heading", ["ieee", "asset_tag"])
def test_a_renamed_device(graph, heading):
    graph.load(devices(heading, "abc"))
    with pytest.raises(InputError, match=f"(?s)--strict.*'d' has the '{heading}' '0x3'.*'c'"):
        graph.merge(devices(heading, "abd", strict=True))
    assert graph.info()["objects"] == 3
    with pytest.warns(TossWarning, match="toss remove"):
        graph.merge(devices(heading, "abd"))
    assert graph.info()["objects"] == 4


def test_a_new_device_and_a_shared_value_raise_no_doubt(graph):
    graph.load(devices("firmware", "abcd", ["v1", "v2", "v3", "v3"]))
    silently(graph.merge, devices("firmware", "abe", ["v1", "v2", "v3"], strict=True))
    silently(graph.merge, devices("mac", "abf", strict=True))
    assert graph.info()["objects"] == 6

import json

import pytest

from toss_neo import InputError
from toss_neo.demo import FOLDER
from toss_neo.importers import read_tables

NAME = "storm `watch` '}) DETACH DELETE n //"
JOIN = "MATCH (:TossGroup {name: $name})-[:MEMBER]->(o:SIoTObject) RETURN collect(o.id) AS ids"


def test_a_saved_group_is_joined_listed_kept_by_an_import_and_deleted(stations, database):
    result, before = stations.find("rainfall", size=3, hops=1), stations.info()
    ids = [member.id for member in result.members]
    stations.save_group(NAME, result)
    stations.load(read_tables(FOLDER), replace=True)

    assert sorted(database.read(JOIN, {"name": NAME})[0]["ids"]) == sorted(ids)
    (saved,) = stations.saved_groups().to_dict("records")
    assert (saved["name"], saved["members"], saved["linked"]) == (NAME, ids, 3)
    assert json.loads(saved["query"]) == {"tasks": ["rainfall"], "p": 3, "h": 1, "tau": 0}

    stations.delete_group(NAME)
    assert stations.saved_groups().empty
    assert stations.info() == before


def test_nothing_is_overwritten_or_half_saved(stations, database):
    result = stations.find("rainfall", size=3)
    stations.save_group("one", result)
    with pytest.raises(InputError, match="already saved"):
        stations.save_group("one", result)
    with pytest.raises(InputError, match="no group to save"):
        stations.save_group("two", stations.find("wind_speed", size=3))
    with pytest.raises(InputError, match="Did you mean 'one'"):
        stations.delete_group("ones")
    database.write("MATCH (o {id: $id}) DETACH DELETE o", {"id": result.members[0].id})
    with pytest.raises(InputError, match="no longer in the graph"):
        stations.save_group("two", result)
    assert stations.saved_groups()[["name", "linked"]].to_numpy().tolist() == [["one", 2]]

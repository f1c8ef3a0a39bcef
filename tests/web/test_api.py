"""The HTTP API, as a program uses it."""

import gzip
import json
import time
from concurrent.futures import ThreadPoolExecutor, as_completed

import httpx
import pytest

import toss_neo
from tests.store.proxy import Proxy
from toss_neo.web import models, searches
from toss_neo.web.options import MAX_BODY_BYTES, MAX_FILE_BYTES

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")

QUICK = {"tasks": ["rainfall", "snowfall"], "p": 5, "h": 2, "tau": 0.3}
ENDLESS = {"tasks": ["rainfall"], "p": 25, "method": "brute", "time_limit": 50}


def steady(result):
    return {key: value for key, value in result.items() if key not in ("seconds", "statistics")}


def running(client):
    """A search that has begun, and that runs until the response is closed."""
    form = {"tasks": ["rainfall"], "size": ["25"], "method": ["brute"], "time_limit": ["50"]}
    response = client.send(
        client.build_request("POST", "api/plan", json={"form": form}), stream=True
    )
    assert response.status_code == 200
    return response


def test_find_and_info_say_what_the_command_says(stations, serve, toss):
    client = serve(stations)
    assert client.get("api/info").json() == toss("info", "--format", "json").json()
    for flags, line in {
        "rainfall snowfall -p 5 --hops 2 --tau 0.3": QUICK,
        "wind_speed -p 3": {"tasks": "wind_speed", "size": 3},
        "rainfall -p 4 --hops 2 --method hae": {
            "tasks": "rainfall",
            "p": 4,
            "h": 2,
            "method": "hae",
        },
    }.items():
        response = client.post("api/find", json=line)
        assert response.status_code == 200
        expected = toss("find", *flags.split(), "--format", "json").json()
        assert steady(response.json()) == steady(expected)
        assert models.Result(**expected).model_dump(mode="json") == expected


def test_bad_input_gets_the_commands_message(stations, serve, toss):
    client = serve(stations)
    for flags, line in {
        "rainfal -p 2": {"tasks": ["rainfal"], "p": 2},
        "rainfall -p 2 --tau 7": {"tasks": ["rainfall"], "p": 2, "tau": 7.0},
        "rainfall -p 2 --time-limit 0": {"tasks": ["rainfall"], "p": 2, "time_limit": 0.0},
    }.items():
        response = client.post("api/find", json=line)
        assert response.status_code == 400
        assert f"Error: {response.json()['error']}\n" == toss("find", *flags.split()).err
    for body in (b"", b"[1]", b"\xff", b"[" * 10**5, b'{"tasks": "\\ud800", "p": NaN}'):
        assert client.post("api/find", content=body).status_code == 400
        assert client.post("api/plan", content=body).status_code in (400, 422)


def test_other_fields_are_ignored_and_the_time_limit_is_capped(stations, serve, tmp_path):
    client = serve(stations, max_time_limit=0.5)
    line = ENDLESS | {"save": "x", "html": str(tmp_path / "x"), "watch": "print"}
    result = client.post("api/find", json=line).json()
    assert result["stopped"] == "time_limit"
    assert "cut to 0.5 s" in result["warnings"][0]
    assert result["warnings"][1] == "Ignoring the fields save, html, watch."
    assert stations.saved_groups().empty


def test_every_route_is_typed_and_needs_the_token(graph, serve):
    client = serve(graph)
    del client.headers["Authorization"]
    paths = client.get("openapi.json").json()["paths"]
    asked = paths["/api/find"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    assert asked["properties"].keys() >= {*toss_neo.Query.definitions(), "p", "time_limit"}
    for path, methods in paths.items():
        for method, route in methods.items():
            if "204" not in route["responses"]:
                (content,) = route["responses"]["200"]["content"].values()
                assert content["schema"].keys() & {"$ref", "items", "anyOf"}, path
                assert content["schema"].get("type") != "string", path
            for headers in ({}, {"Authorization": "Bearer wrong"}):
                assert client.request(method, path, headers=headers).status_code == 401


@pytest.mark.parametrize("allowed", ["planner.example", "Planner.example:8443"])
def test_a_proxy_may_leave_the_port_out_of_the_host(graph, serve, allowed):
    client = serve(graph, allow_host=[allowed])
    for status, origin in (200, "planner.example:8443"), (403, "other.example:8443"):
        headers = {"Host": "planner.example", "Origin": f"https://{origin}"}
        assert client.get("/api/info", headers=headers).status_code == status


def test_foreign_hosts_and_origins_and_large_bodies_are_refused(graph, serve):
    client = serve(graph, allow_host=["planner.example"])
    own = str(client.base_url).rstrip("/")
    for status, name, value in [
        (200, "Origin", own),
        (200, "Host", "localhost:9"),
        (200, "Host", "planner.example"),
        (403, "Host", "other.example"),
        (403, "Host", "other.example@localhost"),
        (403, "Origin", "null"),
        (403, "Origin", "http://127.0.0.1:1"),
    ]:
        for path in ("", "api/info"):
            assert client.get(path, headers={name: value}).status_code == status, value
    large = b" " * (MAX_BODY_BYTES + 1)
    for path in ("api/find", "api/plan"):
        assert client.post(path, content=large).status_code == 413
        assert client.post(path, content=iter([large])).status_code == 413  # With no length.
    assert "default-src 'none'" in client.get("").headers["Content-Security-Policy"]


def test_it_only_reads_unless_saving_is_allowed(stations, serve):
    stations.save_group("kept", stations.find("rainfall", size=2))
    client = serve(stations)
    assert client.post("api/groups", json={"name": "new", "key": "0"}).status_code == 403
    assert client.delete("api/groups", params={"name": "kept"}).status_code == 403
    assert [group["name"] for group in client.get("api/groups").json()] == ["kept"]
    saving = serve(stations, allow_save=True)
    assert saving.post("api/groups", json={"name": "new", "key": "0"}).status_code == 400
    assert saving.delete("api/groups", params={"name": "kept"}).status_code == 204
    assert stations.saved_groups().empty


def test_searches_wait_their_turn_and_end_when_their_client_leaves(stations, serve, monkeypatch):
    monkeypatch.setattr(searches, "MAX_WAITING", 1)
    client = serve(stations, jobs=1)
    client.post("api/find", json=QUICK)
    with pytest.raises(httpx.ReadTimeout):
        client.post("api/find", json=ENDLESS, timeout=0.5)
    first = running(client)  # It could not begin if the abandoned search still ran.
    with ThreadPoolExecutor() as pool:
        line = QUICK | {"time_limit": 2}
        asked = as_completed([pool.submit(client.post, "api/find", json=line) for _ in range(2)])
        assert next(asked).result().status_code == 429
        time.sleep(2.1)
        first.close()
        waited = next(asked).result(timeout=20).json()
    assert waited["status"] == "optimal"


def test_many_clients_get_the_same_answers_as_one(stations, serve):
    client = serve(stations)
    lines = [QUICK | {"p": size, "h": hops} for size in range(2, 10) for hops in (1, 2)]

    def ask(line):
        return steady(client.post("api/find", json=line).raise_for_status().json())

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(ask, lines)) == list(map(ask, lines))


def test_a_database_that_is_down_is_503_until_it_is_back(stations, endpoint, serve):
    proxy = Proxy(endpoint.uri)
    with toss_neo.connect(f"bolt://{proxy.address}", retry_time=0) as graph:
        client = serve(graph)
        proxy.down = True
        proxy.hang_up()
        for response in (client.post("api/find", json=QUICK), client.get("api/info")):
            assert response.status_code == 503
            assert endpoint.password not in response.text
        proxy.down = False
        assert client.post("api/find", json=QUICK).json()["status"] == "optimal"
    proxy.close()


def test_a_sweep_gives_each_value_its_question(stations, serve):
    form = {"tasks": ["wind_speed"], "size": ["5"]}
    client = serve(stations)
    response = client.post("api/sweep", json={"form": form, "vary": "p=2..3"})
    rows = json.loads(response.text.splitlines()[-1])["rows"]
    assert [(row["form"]["size"], row["status"]) for row in rows] == [
        (["2"], "optimal"),
        (["3"], "infeasible"),
    ]
    assert client.post("api/sweep", json={"form": form, "vary": "p=1..51"}).status_code == 400


def test_a_file_of_sites_is_read_by_the_importer_within_a_limit(stations, serve, tmp_path):
    client = serve(stations)

    def send(data, name="sites.csv"):
        return client.post("api/sites", params={"name": name}, content=data)

    def plan(sites):
        form = {"tasks": ["rainfall"], "size": ["1"], "range": ["9"], "sites": [sites]}
        return json.loads(client.post("api/plan", json={"form": form}).text.splitlines()[-1])

    table = "name;lat;lon\nCañon;39,74;-104,99\n".encode("cp1252")
    text = send(table, "../a.csv").json()["text"]
    assert plan(text)["form"]["sites"] == [text]
    assert "sites=read_sites('_a.csv')" in plan(text)["python"]
    shapes = client.post("api/shapes", json={"form": {"sites": [text], "near": ["x"]}}).json()
    assert (shapes["sites"], shapes["names"], shapes["near"]) == (
        [[39.74, -104.99]],
        ["Cañon"],
        None,
    )
    assert "cp1252" in shapes["warnings"][0]

    assert " sites.csv" in send(b"lat,lon\n39,-105\n40,\n").json()["error"]
    assert send(b" " * (MAX_FILE_BYTES + 1)).status_code == 413
    assert "over the limit" in send(gzip.compress(b" " * 9 * MAX_FILE_BYTES, 1)).json()["error"]
    assert "Drop it on the page again" in plan("gone.csv@0123456789ab")["error"]
    (tmp_path / "own.csv").write_bytes(table)
    assert "Only the command line" in plan(str(tmp_path / "own.csv"))["error"]

"""The page's map, driven in Chromium: what it draws, and what can be drawn on it."""

import re
import shlex
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.web.browsing import ids, members, press
from toss_neo.importers import from_frames
from toss_neo.report import words
from toss_neo.web import options

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")

VILLAGES = "name,lat,lon,people\n<b>Low</b>,39.74,-104.99,10\nHigh,40.01,-105.27,900\n"


def middle(page):
    box = page.locator("#surface").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def centre_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_circle_a_polygon_and_a_file_are_watched(
    stations, serve, visit, toss, tmp_path, monkeypatch
):
    page = visit(serve(stations), "?tasks=rainfall&size=2")
    members(page)
    x, y = middle(page)
    press(page, "Draw the circle of --area")
    drag(page, (x, y), (x + 120, y))
    expect(page.locator("#answer h2")).to_have_text("Next, fill in “Each member's range”")
    page.locator("#option-range").fill("8")
    area = list(map(float, page.locator("#option-area").input_value().split(",")))
    assert members(page) == ids(stations.find("rainfall", size=2, area=area, range=8))

    drag(page, centre_of(page.locator("#surface .handle")), middle(page))
    smaller = list(map(float, page.locator("#option-area").input_value().split(",")))
    assert smaller[:2] == area[:2]
    assert smaller[2] < area[2]
    members(page)

    press(page, "Draw a polygon")
    for corner in (x, y), (x + 90, y), (x, y + 90), (x, y):
        page.mouse.click(*corner)
    expect(page.locator("[data-option=sites] .chips span")).to_have_text("1 polygon")
    expect(page.locator("#surface polygon.area")).to_have_count(1)
    assert (len(members(page)), "area=" in page.url) == (2, False)

    (tmp_path / "villages.csv").write_text(VILLAGES)
    page.locator("input[type=file]").set_input_files(tmp_path / "villages.csv")
    expect(page.locator("[data-option=sites] .chips span")).to_have_text("villages.csv: 2 sites")
    page.locator("#option-size").fill("1")
    page.locator("#option-site_weight").fill("people")
    page.keyboard.press("Enter")
    page.reload()
    planned = members(page)
    expect(page.locator("#answer")).to_contain_text("<b>Low</b>")
    monkeypatch.chdir(tmp_path)
    command = shlex.split(page.locator("#command").text_content())
    assert [
        one["id"] for one in toss(*command[1:], "--format", "json").json()["members"]
    ] == planned


def test_the_map_is_of_the_graph_and_the_links_that_were_asked_about(graph, serve, visit):
    def load(prefix, count):
        names = [f"{prefix}{number}" for number in range(count)]
        north = [53.1, 53.1, 53.1, None, 53.2, 53.3][:count]
        tables = from_frames(
            social=pd.DataFrame({"source": names[0], "target": names[1:], "type": "wifi"}),
            accuracy=pd.DataFrame({"object": names[:4], "task": "relay", "accuracy": 1.0}),
            objects=pd.DataFrame({"id": names, "lat": north, "lon": [n and 8.8 for n in north]}),
        )
        graph.load(tables, replace=True)

    load("old", 5)
    page = visit(serve(graph), "?tasks=relay&size=4")
    assert members(page) == ["old0", "old1", "old2", "old3"]
    spots = page.locator("#surface .spot")
    assert (spots.count(), len(set(map(centre_of, spots.all())))) == (3, 1)
    expect(page.locator("#surface g.unplaced")).to_have_text("4?")

    page.get_by_text("The network as it is today").click()
    page.locator("#option-link_where").fill("type=vpn")
    with page.expect_response("**/api/network") as filtered:
        page.keyboard.press("Enter")
    assert filtered.value.json()["links"] == []
    members(page)
    load("new", 6)
    press(page, "The graph has changed. Ask again")
    expect(page.locator("#counts")).to_have_text("6 objects · 5 links · 1 task")
    assert members(page)[0] == "new0"
    expect(page.locator("#surface g.member")).to_have_count(4)


@pytest.fixture
def tile_server():
    """The address of a tile server on loopback, and each path and referrer that it was sent."""
    asked = []

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append((self.path, self.headers["Referer"]))
            self.send_response(200)
            self.send_header("Content-Type", "image/svg+xml")
            self.end_headers()
            self.wfile.write(b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>')

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}/", asked
        server.shutdown()


def test_the_base_map_is_off_until_it_is_asked_for(
    stations, serve, visit, tile_server, monkeypatch
):
    address, asked = tile_server
    monkeypatch.setattr(options, "OPENSTREETMAP", address + "{z}/{x}/{y}.png")
    client = serve(stations)
    page = visit(client, "?tasks=rainfall&size=2", tiles=[address])
    members(page)
    expect(page.locator("#status")).to_contain_text(
        re.compile("Sends 127.0.0.1:.* your IP address")
    )
    assert asked == []
    page.get_by_role("switch", name="OpenStreetMap").click()
    expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()
    page.wait_for_function("() => [...document.images].every((image) => image.complete)")
    assert {referrer for _, referrer in asked} == {str(client.base_url)}  # Not the question.
    numbers = [map(int, re.findall(r"\d+", path)) for path, _ in asked]
    assert (13, 24) in {(x >> z - 6, y >> z - 6) for z, x, y in numbers}  # Denver, at zoom 6.

    own = serve(stations, tiles=address + "{z}/{x}/{y}", tiles_credit="Our tiles")
    expect(visit(own, tiles=[address]).locator("#tiles-credit")).to_have_text("Our tiles")


def test_a_town_or_coordinates_can_be_found_and_watched(stations, serve, visit):
    page = visit(serve(stations))
    for text, place in ("golden", "39.75[0-9]*,-105.22"), ("39°30'N 105°W", "39.5,-105,"):
        page.get_by_role("searchbox", name="Find a town").fill(text)
        with page.expect_response("**/api/towns?*") as towns:
            page.keyboard.press("Enter")
        press(page, "Watch around here")
        expect(page.locator("#option-area")).to_have_value(re.compile(place))
        assert towns.value.json()
    page.mouse.move(*centre_of(page.locator("#surface .centre")))
    expect(page.locator("#coordinates")).to_have_text(re.compile(r"^39\.(5|49)\d*, -10(5|4\.99)"))
    expect(page.locator("#status")).to_contain_text("GeoNames")


def test_each_site_shows_its_value_and_a_member_what_it_alone_gives(stations, serve, visit):
    page = visit(
        serve(stations), "?tasks=rainfall&tasks=wind_speed&size=1&area=39.8,-105,30&range=9"
    )
    (member,) = members(page)
    found = stations.find(["rainfall", "wind_speed"], size=1, area=(39.8, -105, 30), range=9)
    share = words.percent(found.coverage.share)

    def gaps():
        """How many of the canvas's pixels have the colour of a gap, once it has been painted."""
        return page.evaluate("""async () => {
            await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
            const canvas = document.querySelector("canvas");
            const { width, height } = canvas;
            const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
            const isGap = (red, at) => red > data[at + 2] + 100 && data[at + 3] > 150;
            return data.filter((red, at) => at % 4 === 0 && isGap(red, at)).length;
        }""")

    x, y = centre_of(page.locator("#surface .centre"))
    page.mouse.move(x, y + page.locator("#surface polygon.area").bounding_box()["height"] * 0.45)
    expect(page.locator("#tip")).to_have_text("rainfall: unwatched wind_speed: unwatched")
    before = gaps()
    page.mouse.move(*centre_of(page.locator("#surface g.member circle")))
    expect(page.locator("#tip")).to_contain_text(f"({member})")
    expect(page.locator("#without")).to_contain_text(f"falls from {share} to 0%")
    assert 0 < gaps() < before / 4  # Only the new gaps stand out.
    page.mouse.move(0, 0)
    page.get_by_label("The task whose values").select_option(index=1)
    expect(page.locator("#shades")).not_to_contain_text("a task unwatched")

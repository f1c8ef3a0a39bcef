"""The page, driven in Chromium as a planner drives it."""

import json
import re
import shlex

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.web.browsing import changes, downloaded, ids, members, press
from toss_neo.importers import from_frames

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")

SLY = "<img src=x onerror=alert(1)>'\"$(x)&amp;"


def test_plan_save_lose_a_member_and_repair(stations, serve, visit, toss):
    page = visit(serve(stations, allow_save=True))
    page.get_by_role("searchbox", name="Tasks").fill("RAIN")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Remove rainfall")).to_be_visible()
    press(page, "Add temperature")
    planned = members(page)
    assert planned == ids(stations.find(["rainfall", "temperature"], size=5, hops=2))
    expect(page.locator("#surface g.member")).to_have_count(5)
    assert page.url.endswith("/?size=5&hops=2&tasks=rainfall&tasks=temperature")

    page.get_by_label("Name to save it under").fill("watch")
    press(page, "Save")
    expect(page.locator("#answer")).to_contain_text("Saved as watch.")
    first = page.locator("#surface g.member circle").last.bounding_box()
    page.mouse.click(first["x"] + 12, first["y"] + 12)
    expect(page.locator("#card")).to_contain_text("elevation")
    press(page, "Mark down")
    assert planned[0] not in members(page)

    page.get_by_role("tab", name="Saved groups").click()
    expect(page.locator("#saved")).to_contain_text(f"{planned[0]} is out of service")
    press(page, "Show watch")
    assert members(page, "Broken.") == planned[1:]
    expect(page.locator("#surface g.leaver text").first).to_have_text("1")
    press(page, "Repair it")
    repaired = ids(stations.repair_group("watch", down=planned[0]).result)
    assert set(members(page)) == set(repaired)
    assert changes(page) == ({1: planned[0]}, {6: (set(repaired) - set(planned)).pop()})

    page.reload()  # The address holds all of it, and the token has been kept.
    assert members(page)[:4] == planned[1:]
    page.get_by_role("tab", name="Export").click()
    assert "Repair of watch" in downloaded(page, "Download the report")
    command = shlex.split(page.locator("#command").inner_text())
    assert downloaded(page, "Download CSV") == toss(*command[1:], "--format", "csv").out


def test_a_pinned_plan_and_a_repair_say_what_changes(stations, serve, visit):
    page = visit(serve(stations), "?tasks=rainfall&size=2&area=39.8,-105,30&range=9")
    pinned = members(page)
    press(page, "Pin to compare")
    page.locator("#option-size").press("ArrowUp")
    expect(page.locator(".comparison tr", has_text="members")).to_have_text("members23+1")
    planned = members(page)
    leaves, joins = changes(page)
    assert ({*pinned, *joins.values()} - {*leaves.values()}, min(joins)) == (set(planned), 3)
    press(page, "Unpin")
    expect(page.locator(".comparison")).to_have_count(0)

    planned = members(page)
    page.locator("table.members .object").nth(1).click()
    press(page, "Mark down and repair")
    first, third, new = members(page)
    assert ([first, third], changes(page)) == (planned[::2], ({2: planned[1]}, {4: new}))
    expect(page.locator("#surface g.leaver text").first).to_have_text("2")

    page.get_by_role("tab", name="Export").click()
    plan = json.loads(downloaded(page, "Download GeoJSON"))
    features = [one["properties"] for one in plan["features"]]
    assert {one["id"] for one in features if one["part"] == "member"} == {first, third, new}
    report = page.context.new_page()
    report.set_content(downloaded(page, "Download the report"))
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.inner_text("body") == report.inner_text("body")
    assert planned[1] in page.inner_text("body")
    page.emulate_media(media="screen")

    page.locator("#option-area").fill("40.2,-105.1,20")  # The fire has moved.
    page.keyboard.press("Enter")
    members(page)
    assert ("keep" in page.url, page.locator(".comparison").count()) == (False, 0)


def test_a_clash_its_fix_and_a_sweep(stations, serve, visit):
    page = visit(serve(stations), "?tasks=rainfall&size=3&total=elevation<=3000")
    assert members(page, "No such group exists.") == []
    expect(page.locator(".clash")).to_contain_text("elevation<=3000")
    page.locator(".fix").first.click()
    assert len(members(page)) == 3
    expect(page.get_by_label("Name to save it under")).to_have_count(0)

    page.get_by_role("tab", name="Sweep").click()
    expect(page.get_by_label("What to vary")).to_have_value("total:elevation")
    page.get_by_label("What to vary").select_option("size")
    page.get_by_label("Values", exact=True).fill("2..4")
    press(page, "Run")
    expect(page.locator(".plot g.optimal")).to_have_count(2)
    expect(page.locator(".plot g.infeasible")).to_have_count(1)
    page.locator(".plot g.optimal").first.click()
    expect(page.locator("#sweep table.members tbody tr")).to_have_count(2)
    expect(page.locator("#surface g.member")).to_have_count(2)
    page.go_back()
    expect(page.locator("#answer table.members tbody tr")).to_have_count(3)


def test_a_long_search_shows_its_best_and_a_newer_question_ends_it(stations, serve, visit):
    page = visit(serve(stations, jobs=1), "?tasks=rainfall&size=25&method=brute&time_limit=60")
    expect(page.locator(".verdict")).to_contain_text("The best so far is worth")
    page.locator("#option-size").fill("2")
    assert len(members(page)) == 2


def test_by_keyboard_on_a_narrow_screen(stations, serve, visit):
    page = visit(serve(stations), "?tasks=rainfall&size=2")
    page.set_viewport_size({"width": 360, "height": 700})
    chosen = members(page)[0]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.locator("table.members .object").first.press("Enter")
    expect(page.locator("#card")).to_be_focused()
    for key in ("Tab", "Tab", "Tab", "Enter"):  # Close, Include, Exclude.
        page.keyboard.press(key)
    assert f"exclude={chosen}" in page.url
    assert chosen not in members(page)

    page.get_by_label("Draw the circle of --near").press("Enter")
    for key in ("Enter", "ArrowUp", "ArrowUp", "Enter"):  # The centre, and then the edge.
        page.keyboard.press(key)
    north, east, radius = map(float, page.locator("#option-near").input_value().split(","))
    assert (north, east) == pytest.approx((39.7, -105), abs=0.8)
    assert radius > 0


def test_a_form_asks_for_what_is_missing_and_a_budget_replaces_the_last(stations, serve, visit):
    page = visit(
        serve(stations), "?tasks=rainfall&size=2&total=elevation<=9000&reach=elevation>2000"
    )
    expect(page.locator("#answer h2")).to_have_text("Next, fill in “Reach hops”")
    press(page, "Go to that field")
    page.keyboard.type("2")
    page.locator("#option-total").fill("5,000")
    page.keyboard.press("Enter")
    expect(page.locator("[data-option=total] .chips span")).to_have_text(["elevation<=5,000"])
    rules = {"total": "elevation<=5000", "reach": "elevation>2000", "reach_hops": 2}
    assert members(page) == ids(stations.find("rainfall", size=2, **rules))


def test_an_empty_database_then_names_that_look_like_markup(graph, serve, visit):
    client = serve(graph)
    page = visit(client, token=False)
    page.get_by_label("Token").fill(client.headers["Authorization"].split()[1])
    page.keyboard.press("Enter")
    expect(page.locator("#notice")).to_contain_text("toss import demo")

    names = [f"{SLY}{number}" for number in range(3)]
    graph.load(
        from_frames(
            social=pd.DataFrame({"source": names[:2], "target": names[2]}),
            accuracy=pd.DataFrame({"object": names[:2], "task": SLY, "accuracy": 1.0}),
            objects=pd.DataFrame({"id": names, "note": SLY}),
        )
    )
    page.locator("#option-size").fill("2")
    page.keyboard.press("Enter")
    press(page, f"Add {SLY}")
    assert members(page) == names[:2]
    expect(page.locator("#surface .relay .weak")).to_have_count(1)
    page.locator(".weak-points .object").click()
    expect(page.locator("#card dd")).to_have_text([SLY])
    expect(page.locator("main img")).to_have_count(0)


def test_a_large_graph_is_drawn_around_its_group_and_alternatives_can_be_seen(
    graph, database, serve, visit
):
    database.write(
        "CREATE (task:Task {id: 'smoke'}), (hub:SIoTObject {id: 'hub'}) WITH task, hub "
        "UNWIND range(1, 1100) AS n CREATE (hub)-[:SOCIAL]->(one:SIoTObject {id: toString(n)}) "
        "WITH task, one, n WHERE n > 1095 CREATE (one)-[:ACCURACY {weight: n / 1100.0}]->(task)"
    )
    page = visit(serve(graph), "?tasks=smoke&size=2&hops=2&top=2")
    assert members(page) == ["1100", "1099"]
    expect(page.locator("#caption")).to_have_text(re.compile(r"surroundings: \d{2,3} objects"))
    expect(page.locator("#surface g.relay")).to_have_count(1)
    page.get_by_role("button", name="Group 2").click()
    assert members(page, "Group 2 of 2") == ["1100", "1098"]
    assert changes(page) == ({2: "1099"}, {3: "1098"})
    expect(page.locator(".weak-points")).to_contain_text("1098 and 1100 are more than 2 hops")
    expect(page.locator("#surface g.member")).to_have_count(2)

"""The page, as headless Chromium renders it."""

import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from html import unescape

import pandas as pd
import pytest

from toss_neo import Member, Query, Result, TossWarning
from toss_neo.demo import priced_frames
from toss_neo.importers import from_frames
from toss_neo.report.map import maps_of

SLY = "</title></svg><script>document.title = 'run'</script><img src=x onerror=alert(1)> &amp; $x$"
# Runs in a page that frames ours, and reports what the browser made of it.
PROBE = """
<iframe src="page.html" width="900" height="1200" onload="
  const page = this.contentDocument, all = (what) => [...page.querySelectorAll(what)];
  const box = (element) => element.getBoundingClientRect();
  const cells = (rows) => all(rows).map((row) => [...row.cells].map((cell) => cell.innerText));
  document.querySelector('pre').textContent = JSON.stringify({
    title: page.title,
    text: page.body.innerText,
    active: all('script, img, link, iframe, a, [style]').length,
    fetched: this.contentWindow.performance.getEntriesByType('resource').length,
    frame: box(all('svg')[0]),
    members: [...all('.map')[0].querySelectorAll('g.member circle')].map(box).reverse(),
    relays: [...all('.map')[0].querySelectorAll('g.relay circle')].map(box),
    names: all('.site text').map((name) => name.textContent),
    rows: cells('table.objects tbody tr'),
    cells: cells('table.members tbody tr:not(.total)'),
  })"></iframe><pre></pre>
"""


@pytest.fixture
def render(tmp_path):
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    browser = next(filter(None, map(shutil.which, names)), None)
    if not browser and not os.environ.get("CI"):
        pytest.skip("Install Chromium, or set CHROMIUM to it, to test the page in a browser.")

    def render(result):
        result.to_html(tmp_path / "page.html")
        (tmp_path / "probe.html").write_text(PROBE)
        flags = [
            *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
            *("--disable-background-networking", "--disable-component-update"),
            *("--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files"),
            f"--user-data-dir={tmp_path / 'profile'}",
            *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
        ]
        command = [browser, *flags, "--dump-dom", (tmp_path / "probe.html").as_uri()]
        dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
        return json.loads(unescape(re.search(r"<pre>(.*)</pre>", dom, re.DOTALL)[1]))

    return render


def made_up(*properties, name="unit", task="a", **options):
    members = tuple(
        Member(id=f"{name}{at}", accuracy={task: 1.0}, alpha=1.0, properties={"name": name, **more})
        for at, more in enumerate(properties)
    )
    return Result(
        query=Query(tasks=[task], size=len(members), hops=2, **options),
        method="auto",
        status="optimal",
        objective=len(members),
        members=members,
        routes=((members[0], Member(id="relay", properties={"name": name}), members[1]),),
        diameter=2,
        least_degree=0,
    )


def test_the_page_shows_the_group_its_relays_and_the_proof(stations, render):
    result = stations.find(["rainfall", "temperature"], size=6, hops=3)
    relays = {step.id for route in result.routes for step in route} - {m.id for m in result.members}

    page = render(result)

    assert "Proven best." in page["text"]
    assert (page["active"], page["fetched"]) == (0, 0)
    assert [row[1] for row in page["cells"]] == [member.id for member in result.members]
    assert len(page["relays"]) == len(relays) > 0
    frame = page["frame"]
    for dot in page["members"] + page["relays"]:
        assert frame["left"] < dot["left"] < dot["right"] < frame["right"]
        assert frame["top"] < dot["top"] < dot["bottom"] < frame["bottom"]
    by_height = sorted(range(6), key=lambda at: page["members"][at]["y"])
    assert by_height[0] == max(range(6), key=lambda at: result.members[at].properties["latitude"])


def test_markup_in_names_stays_text(render):
    sites = [{"name": SLY, "x": 5, "y": 5}]
    result = made_up({"x": 0, "y": 0}, {"x": 9, "y": 9}, name=SLY, task=SLY, sites=sites, range=1)
    page = render(replace(result, earlier={1: Member(id=SLY)}, warnings=(SLY,)))
    assert (page["active"], page["fetched"]) == (0, 0)
    assert SLY in page["title"]
    assert page["names"] == [SLY]
    assert page["rows"][0][:3] == ["2", "joins", f"{SLY}0 {SLY}"]


def test_a_notebook_gets_a_fragment():
    fragment = made_up({}, {}, name=SLY)._repr_html_()
    assert "<svg" in fragment
    assert "<html" not in fragment
    assert "<script" not in fragment


def test_objects_at_one_place_point_to_it_and_one_with_none_is_off_the_map():
    result = made_up({"X": 0, "Y": 0}, {"X": 0, "Y": 0}, {"X": 9, "Y": 1}, {})
    whole, diagram = maps_of(result)
    one, twin, far = whole.dots
    assert one.place == twin.place
    assert 2 * whole.radius < abs(one.at - twin.at) < 3 * whole.radius
    assert (far.place - one.place) * whole.pixel == pytest.approx(9 - 1j)
    assert (len(diagram.dots), diagram.scale) == (5, None)
    assert "for lack of a position: 4, r1." in result.to_html()


@pytest.mark.parametrize(
    ("north", "east", "up"), [(33, -117, "N"), (-17, 179.99, "N"), (89.85, 0, "")]
)
def test_the_whole_circle_is_drawn_to_scale_anywhere(north, east, up):
    places = [{"lat": north + step, "lon": (east + step + 180) % 360 - 180} for step in (0, 0.1)]
    (whole, *_) = maps_of(made_up(*places, near=(north, east, 25)))
    ((_, path),), (centre,), (length, text) = whole.outlines, whole.centres, whole.scale
    corners = [complex(*map(float, pair.split())) for pair in path.strip("MZ").split("L")]
    assert all(0 < at.real < whole.size.real and 0 < at.imag < whole.size.imag for at in corners)
    km = float(text.removesuffix(" km")) / length
    assert [abs(at - centre) * km for at in corners] == pytest.approx([25] * len(corners), rel=0.01)
    assert whole.up == up


def test_a_repair_says_who_leaves_and_joins_and_shows_the_gaps(graph, toss, tmp_path):
    graph.load(from_frames(**priced_frames()))
    plan = graph.find(["rainfall", "temperature"], size=4, area=(39.6, -105.2, 25), range=10)
    graph.save_group("watch", plan)
    lost, path = plan.members[1].id, tmp_path / "repair.html"
    assert toss("groups", "repair", "watch", "--down", lost, "--html", path).code == 0

    result = graph.repair_group("watch", down=lost).result
    text = " ".join(unescape(re.sub(r"<[^>]*>", "", path.read_text("utf-8"))).split())
    assert re.search(rf"Leaves: no. 2, {lost} .* down. Joins: no. 5, {result.joiners[5].id}", text)
    shares = (f"{100 * one.coverage.share:.3g}%" for one in (plan, result))
    assert "Changes: coverage from {} to {},".format(*shares) in text
    assert f"As of {result.answered_at:%Y}" in text
    whole, *_, rainfall, temperature = maps_of(result)
    assert sorted(dot.mark.label for dot in whole.dots) == list("12345")
    assert "Denver" in [name.text for name in whole.names]
    for task, picture in ("rainfall", rainfall), ("temperature", temperature):
        gaps = sum(one.task == task and not one.value for one in result.coverage.demands)
        assert len(picture.sites["unwatched"]) == gaps

    assert toss("groups", "check", "watch", "--down", lost, "--html", path).code == 1
    assert "Broken:" in (checked := path.read_text("utf-8"))
    assert not re.search("(a|no) position", checked)  # That of one who is down is only not read.
    assert "shows one group" in toss("groups", "check", "--html", path).err


def test_the_page_says_what_a_plan_costs_and_depends_on(graph, render):
    objects = pd.DataFrame({"id": list("abcd"), "price": [1200, 35, 1, None]})
    social = pd.DataFrame({"source": list("abc"), "target": list("ccd")})
    accuracy = pd.DataFrame({"object": list("abd"), "task": "smoke", "accuracy": 0.5})
    graph.load(from_frames(social=social, accuracy=accuracy, objects=objects))
    with pytest.warns(TossWarning):
        result = graph.find("smoke", size=2, hops=2, cheapest="price", show="colour")

    page = render(result)

    assert [row[-2] for row in page["cells"]] == ["1200", "35"]
    text = " ".join(page["text"].split())
    assert "total 1 1 1,235" in text
    assert "Its total price is 1,235" in text
    assert "r1 relay c 1, 2" in text
    assert "Weak points r1 (id c): without it" in text
    assert "1 with no price" in text
    assert "Warning: No object has the property 'colour'" in text

    none = graph.find("smoke", size=2, total="price<=900")._repr_html_()
    assert "meets this rule" in none
    assert "price&lt;=900" in none
    assert "The least total price is 1,235." in none

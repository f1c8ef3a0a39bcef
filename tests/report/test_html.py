"""The page, as headless Chromium renders it."""

import json
import os
import re
import shutil
import subprocess
from html import unescape

import pandas as pd
import pytest

from toss_neo import Member, Query, Result, TossWarning
from toss_neo.importers import from_frames
from toss_neo.report import drawing

SLY = "</title></svg><script>document.title = 'run'</script><img src=x onerror=alert(1)> &amp; $x$"
# Runs in a page that frames ours, and reports what the browser made of it.
PROBE = """
<iframe src="page.html" width="900" height="1200" onload="
  const page = this.contentDocument, all = (what) => [...page.querySelectorAll(what)];
  const box = (element) => element.getBoundingClientRect();
  document.querySelector('pre').textContent = JSON.stringify({
    title: page.title,
    text: page.body.innerText,
    active: all('script, img, link, iframe, a').length,
    fetched: this.contentWindow.performance.getEntriesByType('resource').length,
    frame: box(all('svg')[0]),
    members: all('g.member circle').map(box),
    relays: all('g.relay circle').map(box),
    cells: all('table.members tbody tr').map((row) => [...row.cells].map((cell) => cell.innerText)),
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


def made_up(*properties, name="unit", task="a"):
    members = tuple(
        Member(id=f"{name}{at}", accuracy={task: 1.0}, alpha=1.0, properties={"name": name, **more})
        for at, more in enumerate(properties)
    )
    return Result(
        query=Query(tasks=[task], size=len(members), hops=2),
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
    page = render(made_up({}, {}, name=SLY, task=SLY))
    assert (page["active"], page["fetched"]) == (0, 0)
    assert SLY in page["title"]
    assert page["cells"][0][1:3] == [f"{SLY}0", SLY]


def test_a_notebook_gets_a_fragment():
    fragment = made_up({}, {}, name=SLY)._repr_html_()
    assert "<svg" in fragment
    assert "<html" not in fragment
    assert "<script" not in fragment


def test_objects_at_one_place_or_none_are_drawn_apart():
    picture = drawing.draw(made_up({"X": 0, "Y": 0}, {"X": 0, "Y": 0}, {"X": 9, "Y": 1}, {}))
    assert picture.placed == 3
    for at, dot in enumerate(picture.dots):
        for other in picture.dots[:at]:
            assert abs(complex(dot.x - other.x, dot.y - other.y)) > 2 * picture.radius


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
    assert "Relays: r1 c." in text
    assert "Weak points: c: without it" in text
    assert "1 with no price" in text
    assert "Warning: No object has the property 'colour'" in text

    none = graph.find("smoke", size=2, total="price<=900")._repr_html_()
    assert "meets this rule" in none
    assert "price&lt;=900" in none
    assert "The least total price is 1,235." in none

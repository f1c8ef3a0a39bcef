// The map: it fetches the network, puts the layers together, and keeps the plan in view.

import { onChange, texts } from "../question/question.js";
import { newest } from "../shared/api.js";
import { byId } from "../shared/dom.js";
import { onGraph } from "../shared/graph.js";
import { Backdrop } from "./layers/backdrop.js";
import { paintLinks } from "./layers/links.js";
import { drawMarks, shownMarks } from "./layers/marks.js";
import { drawShapes, outlines } from "./layers/shapes.js";
import { paintRanges, paintSites } from "./layers/sites.js";
import { startTiles } from "./layers/tiles.js";
import { followTowns, paintTowns } from "./layers/towns.js";
import { startLegend } from "./legend.js";
import { startLookup } from "./lookup.js";
import { Network } from "./network.js";
import { startPointer } from "./pointer.js";
import { camera, NO_PLAN, onScene, scene, update } from "./scene.js";

const MOST_AROUND = 2000;
const surface = byId("surface");
const nextNetwork = newest();

export async function startMap(setup) {
  const painters = [paintLinks, paintSites, paintRanges, paintTowns];
  const backdrop = new Backdrop(surface.querySelector("canvas"), painters);
  const drawOverlays = () => {
    drawShapes(byId("shapes"));
    drawMarks(byId("marks"));
  };
  const redraw = () => {
    backdrop.repaint();
    drawOverlays();
  };
  const measure = () => camera.jump({ width: surface.clientWidth, height: surface.clientHeight });
  const first = await Network.fetch([], []);
  measure();
  startLegend(setup.towns_credit);
  followTowns();
  startTiles(setup.base_map);
  setNetwork(first);
  startPointer();
  startLookup();
  startZoom();

  camera.onMove(() => {
    backdrop.follow();
    drawOverlays();
  });
  camera.onRest(() => backdrop.repaint());
  onScene(["network", "plan", "tentative", "shapes"], redraw);
  onScene(["towns", "task", "pointed"], () => backdrop.repaint());
  onScene(["picked", "draft"], drawOverlays);
  onScene(["shapes"], () => scene.plan.marks.length || framePlan());
  onChange(redraw);
  onGraph(async () => {
    // The new graph may not have what the filter compares.
    const filtered = Network.fetch([], scene.network.filter);
    setNetwork(await filtered.catch(() => Network.fetch([], [])));
  });
  // It has no width while a notice takes the page's place.
  new ResizeObserver(() => surface.clientWidth && measure()).observe(surface);
}

/** Draw an answer on the network that it is about, and bring it into view. */
export async function showPlan(plan = NO_PLAN) {
  const signal = nextNetwork();
  const [ids, filter] = [plan.marks.map(({ id }) => id), texts("link_where")];
  if (`${filter}` !== `${scene.network.filter}` || (!scene.network.whole && ids.length)) {
    const leaving = plan.comparison?.leaves.map(({ id }) => id) ?? [];
    const around = [...ids, ...leaving, ...texts("down"), ...texts("exclude")].slice(
      0,
      MOST_AROUND,
    );
    const fetched = await Network.fetch(around, filter, signal).catch(() => null);
    if (signal.aborted) return;
    if (fetched) setNetwork(fetched);
  }
  const stays = plan.coverage?.tasks.some(({ task }) => task === scene.task);
  update({ plan, tentative: false, task: stays ? scene.task : null, pointed: null });
  framePlan();
}

/** Fade the plan, which no longer answers the question, or show a search's best `ids` so far. */
export function showTentative(ids = []) {
  nextNetwork();
  const isNew = ids.length && `${ids}` !== `${scene.plan.marks.map(({ id }) => id)}`;
  const plan = isNew ? { ...NO_PLAN, marks: ids.map((id) => ({ id })) } : scene.plan;
  update({ plan, tentative: true });
}

function startZoom() {
  const zoom = (factor) => camera.fly({ x: camera.x, y: camera.y, scale: camera.scale * factor });
  byId("zoom-in").onclick = () => zoom(2);
  byId("zoom-out").onclick = () => zoom(0.5);
  byId("zoom-all").onclick = () =>
    camera.fly(camera.fitting(scene.network.corners({ strays: true })));
  byId("zoom-plan").onclick = () => framePlan({ always: true });
  onScene(["plan", "shapes"], () => (byId("zoom-plan").disabled = !planPoints().length));
}

function setNetwork(network) {
  const corners = network.corners({ strays: false });
  const view = camera.fitting(corners, 60);
  const stays = network.positioned && network.space === scene.network?.space &&
    (!network.whole || network.ids.some((id) => camera.sees(network.pointOf(id))));
  if (!stays) camera.jump({ ...view, home: view.scale });
  document.body.dataset.space = network.space;
  byId("map").classList.toggle("blank", !network.ids.length);
  update({ network });
}

function planPoints() {
  const { network } = scene;
  const ids = shownMarks().map(({ id }) => id).filter((id) => network.index.has(id));
  const placed = ids.filter((id) => network.isPlaced(id));
  return [...(placed.length ? placed : ids).map((id) => network.pointOf(id)), ...outlines()];
}

/** Go to the plan, unless it is in view and large enough. */
function framePlan({ always = false } = {}) {
  const [{ network }, points] = [scene, planPoints()];
  if (!points.length) return;
  if (!always && !network.whole && !network.positioned) return; // All that is drawn is about it.
  const closest = camera.home * (network.positioned ? 300 : 4);
  const view = camera.fitting(points, 4 * camera.home);
  view.scale = Math.min(view.scale * (outlines().length ? 1 : 0.6), closest);
  const seen = points.every((point) => camera.sees(point)) && view.scale < 1.3 * camera.scale;
  if (always || !seen) camera.fly(view);
}

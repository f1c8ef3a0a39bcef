// The map: the network, the group on it, and what a click there does.

import { newest } from "../shared/api.js";
import { onGraph } from "../shared/graph.js";
import { Backdrop } from "./layers/backdrop.js";
import { Camera } from "./camera.js";
import { closeCard, openCard, picked } from "./card.js";
import { byId, roundStep } from "../shared/dom.js";
import { circle, placeAt, unitAt } from "./geography.js";
import { listen } from "./gestures.js";
import { showLegend, showScale } from "./legend.js";
import { drawMarks } from "./layers/marks.js";
import { Network } from "./network.js";
import { change, onChange, texts } from "../question/question.js";
import { tileLayer } from "./layers/tiles.js";

const NO_GROUP = { marks: [], lines: [] };
const surface = byId("surface");
const camera = new Camera(moved);
const backdrop = new Backdrop(surface.querySelector("canvas"), camera);
const nextNetwork = newest();
let [network, group, markPixels] = [null, NO_GROUP, new Map()];
let [frame, drawTiles, credit] = [0, null, null];

export async function startMap(setup) {
  const first = await Network.fetch([], []);
  const measure = () =>
    Object.assign(camera, { width: surface.clientWidth, height: surface.clientHeight });
  measure();
  if (setup.tiles) drawTiles = tileLayer(byId("tiles"), camera, setup.tiles);
  credit = setup.tiles_credit;
  setNetwork(first);
  new ResizeObserver(() => {
    if (!surface.clientWidth) return; // A notice has taken the page's place.
    measure();
    backdrop.paint();
    redraw();
  }).observe(surface);
  listen(surface, camera, { onPick, onHover });
  const zoom = (factor) => camera.fly({ x: camera.x, y: camera.y, scale: camera.scale * factor });
  byId("zoom-in").onclick = () => zoom(2);
  byId("zoom-out").onclick = () => zoom(0.5);
  byId("zoom-all").onclick = () => camera.fly(camera.fitting(network.corners({ strays: true })));
  byId("zoom-group").onclick = () => frameGroup({ always: true });
  byId("lookup").onkeydown = ({ key, target }) => {
    const text = target.value.trim();
    if (key === "Enter" && text) showObject(network.lookUp(text) ?? text);
  };
  onGraph(async () => setNetwork(await Network.fetch([], network.filter).catch(() => Network.fetch([], []))));
  onChange(closeCard); // Its buttons were made for the question as it was.
  onChange(redraw);
}

/** Draw a group. A `tentative` one is a search's best so far, and the map does not go to it. */
export async function showGroup(shown = NO_GROUP) {
  const signal = nextNetwork();
  const ids = shown.marks.map(({ id }) => id);
  const filter = texts("link_where");
  const stale = `${filter}` !== `${network.filter}` || (!network.whole && ids.length);
  if (stale && !shown.tentative) {
    const around = [...ids, ...texts("down"), ...texts("exclude")].slice(0, 2000);
    const fetched = await Network.fetch(around, filter, signal).catch(() => null);
    if (signal.aborted) return;
    if (fetched) setNetwork(fetched);
  }
  group = shown;
  redraw();
  if (!shown.tentative) frameGroup({ always: false });
}

/** Fade the group, which no longer answers the question. */
export function fadeGroup() {
  showGroup({ ...group, tentative: true });
}

/** The group of some ids, of which no routes are known. */
export const bareGroup = (ids) => ({
  marks: ids.map((id, at) => ({ id, label: `${at + 1}` })),
  lines: [],
});

export function showObject(id) {
  const point = network.pointOf(id);
  if (point && !camera.sees(point)) camera.fly({ ...point, scale: camera.scale });
  const members = group.tentative
    ? []
    : group.marks.filter(({ relay }) => !relay).map((one) => one.id);
  const searchNear = network.isPlaced(id) && (() => setNear(point));
  const onLeft = point && camera.sees(point) && camera.toScreen(point).x > camera.width / 2;
  const alsoHere = network.sharingPlaceWith(id);
  openCard(id, { members, searchNear, alsoHere, showObject, onLeft, onToggle: redraw });
}

function setNetwork(fetched) {
  const sameSpace = network?.positioned && network.space === fetched.space;
  network = fetched;
  document.body.dataset.space = network.space;
  byId("map").classList.toggle("blank", !network.ids.length);
  if (!sameSpace) {
    const view = camera.fitting(network.corners({ strays: false }), 60);
    camera.jump({ ...view, home: view.scale });
  }
  backdrop.show(network);
}

function frameGroup({ always }) {
  const ids = group.marks.map(({ id }) => id);
  const placed = ids.filter((id) => network.isPlaced(id));
  const points = (placed.length && !always ? placed : ids)
    .map((id) => network.pointOf(id))
    .filter(Boolean);
  const outline = nearCircle()?.outline ?? [];
  if (!always && !network.whole && !network.positioned) return; // All that is drawn is about it.
  if (!points.length && !outline.length) return;
  const view = camera.fitting(always && points.length ? points : [...points, ...outline]);
  view.scale = Math.min(
    view.scale * (outline.length && !always ? 1 : 0.6),
    camera.home * (network.positioned ? 300 : 4),
  );
  const seen = points.every((point) => camera.sees(point)) && view.scale < 3 * camera.scale;
  if (always || !seen) camera.fly(view);
}

function nearCircle() {
  const near = texts("near").at(-1)?.split(",").map(parseFloat);
  if (!network.positioned || near?.length !== 3 || !near.every(Number.isFinite)) return null;
  return network.space === "earth" && Math.abs(near[0]) > 90
    ? null
    : circle(network.space, near, camera.x);
}

function setNear(point) {
  const perPixel = unitAt(network.space, point) / camera.scale;
  const radius =
    byId("radius").value.trim() ||
    roundStep((perPixel * Math.min(camera.width, camera.height)) / 5);
  const decimals = Math.max(0, Math.min(Math.ceil(Math.log10(camera.scale)) + 1, 12));
  const place = placeAt(network.space, point).map((number) => Number(number.toFixed(decimals)));
  change({ near: [[...place, radius].join(",")] });
}

function objectAt(pixel, reach) {
  const hit = [...markPixels].find(([, { x, y }]) => Math.hypot(x - pixel.x, y - pixel.y) < 13);
  return hit?.[0] ?? network.nearest(camera.toDrawing(pixel), reach / camera.scale);
}

function onPick(pixel, reach) {
  const id = objectAt(pixel, reach);
  if (id !== undefined) showObject(id);
  else if (picked().length) closeCard();
  else if (network.positioned) setNear(camera.toDrawing(pixel));
}

function onHover(pixel) {
  const [tip, id] = [byId("tip"), pixel ? objectAt(pixel, 6) : undefined];
  tip.hidden = id === undefined;
  surface.classList.toggle("pointing", !tip.hidden);
  if (tip.hidden) return;
  tip.textContent = network.titleOf(id);
  tip.style.transform = `translate(${pixel.x}px, ${pixel.y}px) translate(-50%, -36px)`;
}

function moved() {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    backdrop.follow();
    drawOverlays();
  });
}

const signs = () => ({
  down: texts("down"),
  exclude: texts("exclude"),
  include: texts("include"),
  picked: picked(),
});

function redraw() {
  drawOverlays();
  showLegend(network, group, signs(), credit);
  byId("zoom-group").disabled = !group.marks.length;
}

function drawOverlays() {
  const toScreen = (point) => point && camera.toScreen(point);
  const ring = nearCircle();
  const near = ring && { centre: toScreen(ring.centre), outline: ring.outline.map(toScreen) };
  const layer = surface.querySelector("svg");
  markPixels = drawMarks(layer, group, signs(), near, (id) => toScreen(network.pointOf(id)));
  if (network.space === "earth") drawTiles?.();
  showScale(network, camera);
}

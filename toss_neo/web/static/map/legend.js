// The foot of the map: its legend, its caption and its scale.

import { onChange, texts } from "../question/question.js";
import { byId, count, el, fill, roundStep, svg } from "../shared/dom.js";
import { unitAt } from "./geography.js";
import { icon, mark, SIGNS, triangle } from "./layers/marks.js";
import { camera, lossWithout, onScene, scene, update } from "./scene.js";

const SCALE_PIXELS = 110;

export function startLegend(townsCredit) {
  byId("towns-credit").textContent = townsCredit;
  onScene(["network", "plan", "shapes"], showLegend);
  onScene(["plan"], showTasks);
  onScene(["plan", "task", "pointed"], showShades);
  onChange(showLegend);
  camera.onMove(showScale);
}

/** Explain what is on the map now, and nothing else. */
function showLegend() {
  const { network, plan: { marks, coverage, comparison }, shapes } = scene;
  const ring = (kind) => svg("circle", { class: kind, r: 12 });
  const square = svg("path", { class: "no-position", d: "M-6 -6h12v12h-12z" });
  const entries = [
    marks.length && [mark({}), "member"],
    ...["relay", "gateway"].map((part) =>
      marks.some((one) => one.part === part) && [mark({ part }), part]
    ),
    comparison?.joins.length && [mark({ joins: true }), "joins"],
    comparison?.leaves.length && [mark({ part: "leaver" }), "leaves"],
    marks.some((one) => one.weak) && [triangle(), "weak point"],
    coverage && [ring("range"), "range"],
    (shapes.area || shapes.rings.length) && [ring("area"), "area to watch"],
    shapes.near && [ring("near"), "members within"],
    texts("down").length && [SIGNS.down(), "down"],
    texts("exclude").length && [SIGNS.exclude(), "excluded"],
    texts("include").length && [SIGNS.include(), "included"],
    network.positioned && network.placed.includes(false) && [square, "no position"],
  ];
  const item = ([shape, text]) => el("li", {}, icon(shape), text);
  fill(byId("legend"), entries.filter(Boolean).map(item));
  byId("caption").textContent = caption(network, marks);
}

function showTasks() {
  const [tasks, menu] = [scene.plan.coverage?.tasks ?? [], byId("shown-task")];
  const option = ({ task, text }) =>
    el("option", { selected: task === scene.task }, `${task}: ${text}`);
  fill(menu, el("option", {}, "All tasks"), tasks.map(option));
  menu.onchange = () => update({ task: tasks[menu.selectedIndex - 1]?.task ?? null });
  menu.hidden = tasks.length < 2;
}

function showShades() {
  const { plan: { coverage, marks }, task, pointed } = scene;
  const cell = (kind) => svg("rect", { class: kind, x: -11, y: -11, width: 22, height: 22 });
  const hatch = (d) => svg("path", { class: "gap", d });
  const entries = [
    [[icon(cell("poorly")), icon(cell("well"))], "watched, poorly to well"],
    task === null && coverage?.tasks.length > 1 &&
    [icon([cell("poorly"), hatch("M-11 11l22 -22")]), "a task unwatched"],
    [icon(hatch("M-11 11l22 -22m0 22l-22 -22")), "unwatched"],
  ];
  fill(byId("shades"), coverage && entries.map((entry) => entry && el("li", {}, entry)));
  const member = marks.find(({ id }) => id === pointed);
  fill(byId("without"), member && `Member ${member.label}. ${lossWithout(pointed)}`);
}

function showScale() {
  const [{ network }, bar] = [scene, byId("scale")];
  bar.hidden = !network.positioned;
  if (bar.hidden) return;
  const perPixel = unitAt(network.space, camera) / camera.scale;
  const length = roundStep(SCALE_PIXELS * perPixel);
  bar.style.width = `${length / perPixel}px`;
  bar.textContent = `${length}${network.space === "earth" ? " km" : ""}`;
}

function caption(network, marks) {
  const objects = count(network.ids.length, "object");
  const guessed = marks.filter(({ id }) => network.positioned && !network.isPlaced(id));
  const labels = guessed.map(({ label }) => label).filter(Boolean).join(", ");
  if (labels) return `No position is known for ${labels}.`;
  if (network.whole) return network.positioned ? "" : "Laid out by its links.";
  if (network.links.length || marks.length) return `The group's surroundings: ${objects}.`;
  if (network.ids.length) return `A sample of ${objects}.`;
  return "This network is too large to draw whole. A group will appear here with its surroundings.";
}

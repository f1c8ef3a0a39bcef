// The foot of the map: its legend, its caption and its scale.

import { byId, count, el, fill, roundStep, svg } from "../shared/dom.js";
import { unitAt } from "./geography.js";
import { SIGNS, icon, mark, triangle } from "./layers/marks.js";

const SCALE_PIXELS = 110;

/** Explain what is on the map now, and nothing else. */
export function showLegend(network, { marks }, signs, credit) {
  const square = svg("path", { class: "unplaced", d: "M-6 -6h12v12h-12z" });
  const entries = [
    marks.length && [mark({}), "member"],
    marks.some((one) => one.relay) && [mark({ relay: true }), "relay"],
    marks.some((one) => one.weak) && [triangle(), "weak point"],
    signs.down.length && [SIGNS.down(), "down"],
    signs.exclude.length && [SIGNS.exclude(), "excluded"],
    signs.include.length && [SIGNS.include(), "included"],
    network.positioned && network.placed.includes(false) && [square, "no position"],
  ];
  const item = ([shape, text]) => el("li", {}, icon(shape), text);
  fill(byId("legend"), entries.filter(Boolean).map(item));
  const sentences = [caption(network, marks), network.space === "earth" && credit];
  byId("caption").textContent = sentences.filter(Boolean).join(" ");
}

export function showScale(network, camera) {
  const bar = byId("scale");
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
  const labels = guessed.map(({ label }) => label).join(", ");
  if (labels) return `No position is known for ${labels}.`;
  if (network.whole) return network.positioned ? "" : "Laid out by its links.";
  if (network.links.length || marks.length) return `The group's surroundings: ${objects}.`;
  if (network.ids.length) return `A sample of ${objects}.`;
  return "This network is too large to draw whole. A group will appear here with its surroundings.";
}

// What is drawn over the network: the group, as a report draws it, and what the question names.

import { fill, svg } from "../../shared/dom.js";

const MOST_NUDGED = 80;
const weak = () => svg("path", { class: "weak", d: "M10 -17l6 11h-12z" });
export const SIGNS = {
  down: () => svg("path", { class: "down", d: "M-6 -6l12 12m0 -12l-12 12" }),
  exclude: () => svg("path", { class: "exclude", d: "M5 -5a7 7 0 1 0 .01 .01L-5 5" }),
  include: () => svg("rect", { class: "include", x: -14, y: -14, width: 28, height: 28, rx: 5 }),
  picked: () => svg("circle", { class: "picked", r: 17 }),
};

export function mark({ label, relay, weak: isWeak }) {
  return svg(
    "g",
    { class: relay ? "relay" : "member" },
    svg("circle", { r: relay ? 10 : 12 }),
    svg("text", { "font-size": relay ? 10 : 12 }, label),
    isWeak && weak(),
  );
}

/** The sign of a weak point, with no mark under it. */
export const triangle = () => svg("g", { transform: "scale(1.7) translate(-10 11)" }, weak());

/** A mark on its own, to stand beside text. */
export const icon = (shape) =>
  svg(
    "svg",
    { class: "toss-drawing icon", viewBox: "-17 -18 34 34", "aria-hidden": "true" },
    shape,
  );

/** Draw everything, and return the pixel of each mark by its id. `pixelOf` may give undefined. */
export function drawMarks(layer, { marks, lines, tentative }, signs, near, pixelOf) {
  const size = Math.min(1, 9 / Math.sqrt(marks.length));
  const truly = marks.map(({ id }) => pixelOf(id));
  for (const [a, b] of lines.flatMap(([a, b]) => [
    [a, b],
    [b, a],
  ]))
    truly[a] ??= truly[b];
  const pixels = apart(truly, 27 * size);
  const byId = new Map(marks.flatMap(({ id }, at) => (pixels[at] ? [[id, pixels[at]]] : [])));

  const line = (from, to, kind) =>
    from && to && svg("line", { class: kind, x1: from.x, y1: from.y, x2: to.x, y2: to.y });
  const placed = (shape, pixel, scale = 1) =>
    pixel && svg("g", { transform: `translate(${pixel.x} ${pixel.y}) scale(${scale})` }, shape);
  layer.classList.toggle("tentative", Boolean(tentative));
  fill(
    layer,
    near &&
      svg("polygon", {
        class: "near",
        points: near.outline.map(({ x, y }) => `${x},${y}`).join(" "),
      }),
    near && placed(svg("path", { class: "centre", d: "M-6 0h12M0 -6v12" }), near.centre),
    pixels.map((pixel, at) => line(truly[at], pixel, "nudge")),
    lines.map(([a, b]) =>
      line(pixels[a], pixels[b], marks[a].relay || marks[b].relay ? "relay" : "link"),
    ),
    marks.map((one, at) => placed(mark(one), pixels[at], size)).reverse(),
    Object.entries(signs).map(([kind, ids]) =>
      ids.map((id) => placed(SIGNS[kind](), byId.get(id) ?? pixelOf(id))),
    ),
  );
  return byId;
}

/** Nudge marks that would hide each other. */
function apart(pixels, gap) {
  const moved = pixels.map(
    (pixel, at) =>
      pixel && { x: pixel.x + Math.cos(2.4 * at) / 99, y: pixel.y + Math.sin(2.4 * at) / 99 },
  );
  const known = moved.filter(Boolean);
  for (let round = 0; round < 30 && known.length <= MOST_NUDGED; round++) {
    for (const [at, one] of known.entries()) {
      for (const other of known.slice(0, at)) {
        const [across, down] = [one.x - other.x, one.y - other.y];
        const push = (gap / Math.hypot(across, down) - 1) / 2;
        if (!(push > 0)) continue;
        Object.assign(one, { x: one.x + across * push, y: one.y + down * push });
        Object.assign(other, { x: other.x - across * push, y: other.y - down * push });
      }
    }
  }
  return moved;
}

// The group, as a report draws it, and a sign on each object that the question names.

import { texts } from "../../question/question.js";
import { fill, svg } from "../../shared/dom.js";
import { camera, scene } from "../scene.js";

const MOST_NUDGED = 80;
const weakSign = () => svg("path", { class: "weak", d: "M10 -17l6 11h-12z" });
export const SIGNS = {
  down: () => svg("path", { class: "down", d: "M-6 -6l12 12m0 -12l-12 12" }),
  exclude: () => svg("path", { class: "exclude", d: "M5 -5a7 7 0 1 0 .01 .01L-5 5" }),
  include: () => svg("rect", { class: "include", x: -14, y: -14, width: 28, height: 28, rx: 5 }),
};
let pixelsById = new Map();

export function mark({ label, part, weak, unplaced, joins }) {
  const relay = part === "relay" || part === "gateway";
  const shape = part === "gateway"
    ? svg("rect", { x: -10, y: -10, width: 20, height: 20, rx: 2 })
    : svg("circle", { r: relay ? 10 : 12 });
  const badge = (unplaced && "?") || (part === "leaver" && "−") || (joins && "+");
  return svg(
    "g",
    { class: `${part ?? "member"} ${unplaced ? "unplaced" : ""}` },
    shape,
    svg("text", { "font-size": relay ? 10 : 12 }, label),
    weak && weakSign(),
    badge &&
      svg(
        "g",
        { class: "badge", transform: "translate(10 9)" },
        svg("circle", { r: 6.5 }),
        svg("text", {}, badge),
      ),
  );
}

/** The sign of a weak point, with no mark under it. */
export const triangle = () => svg("g", { transform: "scale(1.7) translate(-10 11)" }, weakSign());

/** A mark on its own, to stand beside text. */
export const icon = (shape) =>
  svg(
    "svg",
    { class: "toss-drawing icon", viewBox: "-17 -18 34 34", "aria-hidden": "true" },
    shape,
  );

export const placed = (shape, pixel, scale = 1) =>
  pixel && svg("g", { transform: `translate(${pixel.x} ${pixel.y}) scale(${scale})` }, shape);

/** Each mark's id, with the pixel at which it was last drawn. */
export const drawnMarks = () => [...pixelsById];

/** The plan's marks, and after them those of the members who leave an earlier plan. */
export function shownMarks() {
  const { leaves = [], joins = [] } = scene.plan.comparison ?? {};
  return [
    ...scene.plan.marks.map((one) => ({ ...one, joins: joins.includes(one.id) })),
    ...leaves,
  ];
}

/** Links join true positions. A mark that would hide another stands aside, on a line to its own. */
export function drawMarks(layer) {
  const { network, plan: { lines }, picked } = scene;
  const marks = shownMarks();
  const pixelOf = (id) => network.index.has(id) && camera.toScreen(network.pointOf(id));
  const unplaced = marks.map(({ id }) => network.positioned && !network.isPlaced(id));
  const size = Math.min(1, 9 / Math.sqrt(marks.length));
  const truly = marks.map(({ id }, at) => !unplaced[at] && pixelOf(id));
  // A mark with no position goes beside one that it is linked to, at any zoom.
  for (const [a, b] of lines) [truly[a], truly[b]] = [truly[a] || truly[b], truly[b] || truly[a]];
  marks.forEach(({ id }, at) => (truly[at] ||= pixelOf(id)));
  const pixels = apart(truly, 26 * size);
  pixelsById = new Map(marks.flatMap(({ id }, at) => (pixels[at] ? [[id, pixels[at]]] : [])));

  const line = (from, to, kind) =>
    from && to && svg("line", { class: kind, x1: from.x, y1: from.y, x2: to.x, y2: to.y });
  const end = (at) => (unplaced[at] ? pixels[at] : truly[at]);
  const link = ([a, b]) => {
    const kind = marks[a].relay || marks[b].relay ? "relay" : "link";
    return line(end(a), end(b), unplaced[a] || unplaced[b] ? "unplaced" : kind);
  };
  const leader = (pixel, at) =>
    pixel !== end(at) &&
    [line(truly[at], pixel, "leader"), placed(svg("circle", { class: "spot", r: 3 }), truly[at])];
  const sign = (shape, id, name) => {
    const pixel = pixelsById.get(id);
    // The cross must not hide the number of a member that leaves.
    if (pixel && name === "down") return placed(shape, { x: pixel.x - 11, y: pixel.y - 11 }, 0.8);
    return placed(shape, pixel ?? pixelOf(id));
  };
  const ring = svg("circle", { class: "picked", r: 17 });
  layer.classList.toggle("tentative", scene.tentative);
  fill(
    layer,
    lines.map(link),
    pixels.map(leader),
    marks.map((one, at) => placed(mark({ ...one, unplaced: unplaced[at] }), pixels[at], size))
      .reverse(),
    Object.entries(SIGNS).map(([name, shape]) => texts(name).map((id) => sign(shape(), id, name))),
    picked && (picked.x === undefined ? sign(ring, picked) : placed(ring, camera.toScreen(picked))),
  );
}

/** The same pixels, but for those too close to another, which are pushed clear of them all. */
function apart(pixels, gap) {
  const known = pixels.filter(Boolean);
  if (known.length > MOST_NUDGED) return pixels;
  const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
  const isCrowded = (one, at) =>
    one && pixels.some((other, index) => other && index !== at && distance(one, other) < 0.8 * gap);
  const moved = pixels.map((one, at) =>
    isCrowded(one, at) ? { x: one.x + Math.cos(2.4 * at), y: one.y + Math.sin(2.4 * at) } : one
  );
  const loose = moved.filter((one, at) => one !== pixels[at]);
  const obstacles = [...known, ...loose];
  for (let round = 0; round < 20; round++) {
    for (const one of loose) {
      for (const other of obstacles) {
        const push = gap / distance(one, other) - 1;
        if (!(push > 0 && push < Infinity)) continue;
        one.x += (one.x - other.x) * push;
        one.y += (one.y - other.y) * push;
      }
    }
  }
  return moved;
}

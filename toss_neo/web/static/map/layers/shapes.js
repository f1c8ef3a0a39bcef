// The circles and the polygons of the question, and the one that is being drawn.

import { fill, svg } from "../../shared/dom.js";
import { circle } from "../geography.js";
import { camera, pointAt, scene } from "../scene.js";
import { placed } from "./marks.js";

const CIRCLES = ["near", "area"];

const cornerAt = (pair) => pointAt(scene.network.space === "earth" ? pair.toReversed() : pair);

const circles = () =>
  CIRCLES.filter((name) => scene.network.positioned && scene.shapes[name])
    .map((name) => circle(scene.network, scene.shapes[name]));

/** The points by which the circles are moved and resized. */
export const handles = () => circles().flatMap(({ centre, outline }) => [centre, outline[0]]);

/** Points that hold all that the question places on the map. */
export function outlines() {
  const { network, shapes: { rings, sites } } = scene;
  if (!network.positioned) return [];
  const round = circles().flatMap(({ outline }) => outline);
  return [...round, ...rings.flat().map(cornerAt), ...sites.map(pointAt)];
}

export function drawShapes(layer) {
  const { network, draft } = scene;
  if (!network.positioned) return fill(layer);
  const shapes = { ...scene.shapes, ...draft };
  const round = (name) => {
    const { centre, outline } = circle(network, shapes[name]);
    const radius = `${shapes[name][2]}${network.space === "earth" ? " km" : ""}`;
    return [
      polygon(outline, name),
      placed(svg("path", { class: "centre", d: "M-7 0h14M0 -7v14" }), camera.toScreen(centre)),
      handle(outline[0], svg("text", { class: "radius", x: 9 }, radius)),
    ];
  };
  fill(
    layer,
    CIRCLES.filter((name) => shapes[name]).map(round),
    shapes.rings.map((ring) => polygon(ring.map(cornerAt), "area")),
    shapes.corners && [polygon(shapes.corners, "area"), shapes.corners.map((one) => handle(one))],
  );
}

function polygon(points, kind) {
  const pixels = points.map((point) => camera.toScreen(point));
  return svg("polygon", { class: kind, points: pixels.map(({ x, y }) => `${x},${y}`).join(" ") });
}

const handle = (point, label) =>
  placed([svg("circle", { class: "handle", r: 4.5 }), label], camera.toScreen(point));

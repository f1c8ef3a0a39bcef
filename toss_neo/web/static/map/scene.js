// All that the map shows. The other parts change it with `update`, and the layers draw it.

import { Camera } from "./camera.js";
import { placeAt, project } from "./geography.js";

export const NO_PLAN = { marks: [], lines: [] };
const listeners = [];

export const camera = new Camera();

export const scene = {
  network: null,
  /** The answer's view, or a search's best so far. */
  plan: NO_PLAN,
  /** Whether the plan does not answer the question, or has not been verified. */
  tentative: false,
  /** The question's circles, polygons and sites, as /api/shapes gives them. */
  shapes: { rings: [], sites: [], names: [] },
  /** The towns in view, the largest first. */
  towns: [],
  /** The shapes that are being drawn or dragged. */
  draft: null,
  /** The one task whose values are shown, or null for all. */
  task: null,
  /** The id of the member that is pointed at. The sites are shown as they would be without it. */
  pointed: null,
  /** The id of the object, or the point of the place, whose card is open. */
  picked: null,
};

export function update(changes) {
  const changed = Object.keys(changes).filter((name) => scene[name] !== changes[name]);
  Object.assign(scene, changes);
  for (const [names, listener] of listeners) {
    if (scene.network && names.some((name) => changed.includes(name))) listener();
  }
}

/** Call `listener` when one of the named parts of the scene changes. */
export const onScene = (names, listener) => listeners.push([names, listener]);

/** The point of the drawing for a latitude and a longitude, or an x and a y. */
export const pointAt = (place) => project(scene.network, place);

/** A point's place, to about a pixel. Without `wrap`, a longitude may run on past 180. */
export function roundedPlace(point, { wrap = true } = {}) {
  const decimals = Math.max(0, Math.min(Math.ceil(Math.log10(camera.scale)), 12));
  const place = placeAt(scene.network.space, point);
  if (!wrap && scene.network.space === "earth") place[1] = point.x;
  return place.map((number) => Number(number.toFixed(decimals)));
}

/** What would be lost without a member of the plan, in words. */
export function lossWithout(id) {
  const losses = scene.plan.coverage?.losses ?? {};
  return !scene.tentative && Object.hasOwn(losses, id) && losses[id].sentence;
}

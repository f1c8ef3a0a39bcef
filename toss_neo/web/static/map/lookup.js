// The map's search box, which finds a town, a pair of coordinates or an object.

import { get, newest } from "../shared/api.js";
import { button, byId, el, fill } from "../shared/dom.js";
import { showObject, showPlace } from "./card.js";
import { unitAt } from "./geography.js";
import { camera, pointAt, scene } from "./scene.js";

const MOST_OBJECTS = 4;
const TOWN_VIEW_KM = 70;
const TYPING_PAUSE = 200;
const [box, input, list] = ["search", "lookup", "matches"].map(byId);
const next = newest();
let timer = 0;

export function startLookup() {
  input.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_PAUSE);
  };
  box.onkeydown = async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      const stops = [input, ...list.querySelectorAll("button")];
      stops[stops.indexOf(event.target) + step]?.focus();
    } else if (event.key === "Escape") close();
    else if (event.key === "Enter" && event.target === input) (await search())[0]?.click();
  };
  addEventListener("pointerdown", ({ target }) => box.contains(target) || close(false));
}

function close(refocus = true) {
  clearTimeout(timer);
  next();
  if (refocus) input.focus();
  fill(list);
}

/** List what matches, and return a button for each. An object's whole id comes first. */
async function search() {
  clearTimeout(timer);
  const [signal, text, { network }] = [next(), input.value.trim(), scene];
  const asked = { text, geographic: network.space === "earth" };
  const places = text && network.positioned
    ? await get("places", asked, signal).catch(() => [])
    : [];
  if (signal.aborted) return [];
  const object = (id) => match(network.titleOf(id), "object", () => showObject(id));
  const matches = [
    network.index.has(text) && object(text),
    ...nearFirst(places).map((one) => match(one.name, one.region, () => goTo(one))),
    ...(text ? network.matching(text).slice(0, MOST_OBJECTS).map(object) : []),
    // In a part of the network, the text may be the id of an object that is not drawn.
    text && !network.whole && !network.index.has(text) && object(text),
  ].filter(Boolean);
  fill(list, matches, text && !matches.length && el("p", { class: "quiet" }, "Nothing matches."));
  return matches;
}

/** Of all the Springfields, the one among the objects is meant. */
function nearFirst(places) {
  const [first, last] = scene.network.corners({ strays: false });
  const isNear = ({ position }) => {
    const { x, y } = pointAt(position);
    return x > first.x - 1 && x < last.x + 1 && y > first.y - 1 && y < last.y + 1;
  };
  return places.toSorted((one, other) => isNear(other) - isNear(one));
}

function match(title, detail, show) {
  return button([title, " ", el("small", {}, detail)], () => {
    close();
    show();
  });
}

function goTo({ name, region, position }) {
  const point = pointAt(position);
  const townScale = (camera.width * unitAt("earth", point)) / TOWN_VIEW_KM;
  const scale = scene.network.space === "earth" ? Math.max(camera.scale, townScale) : camera.scale;
  camera.fly({ ...point, scale });
  showPlace(point, region ? name : undefined, position);
}

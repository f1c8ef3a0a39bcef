// The card of an object or a place: what is known of it, and what the question can say of it.

import { ask, change, has, onChange, question, texts, without } from "../question/question.js";
import { get, newest } from "../shared/api.js";
import { button, byId, el, errorBox, fill, roundStep } from "../shared/dom.js";
import { unitAt } from "./geography.js";
import { camera, lossWithout, roundedPlace, scene, update } from "./scene.js";
import { setCircles } from "./tools.js";

const MOST_TASKS = 10;
const TOGGLES = {
  include: ["Include", "Stop including"],
  exclude: ["Exclude", "Stop excluding"],
  down: ["Mark down", "Mark up again"],
};
const card = byId("card");
const next = newest();
let opener = null;

export const isCardOpen = () => !card.hidden;

export async function showObject(id) {
  const [signal, { network }] = [next(), scene];
  const point = network.pointOf(id);
  if (point && !camera.sees(point)) camera.fly({ ...point, scale: camera.scale });
  try {
    const object = await get("object", { id }, signal);
    const link = (other) => button(other, () => showObject(other), { class: "link" });
    const alsoHere = network.sharingPlaceWith(id).map(link);
    open(object.name ?? id, point, id, [
      object.name && object.name !== id && el("p", { class: "quiet" }, id),
      lossWithout(id) && el("p", {}, lossWithout(id)),
      el("div", { class: "actions" }, objectActions(id)),
      network.isPlaced(id) && el("div", { class: "actions" }, placeActions(point)),
      alsoHere.length && [
        el("h3", {}, "Also at this position"),
        el("div", { class: "others" }, alsoHere),
      ],
      facts(object),
    ]);
  } catch (error) {
    if (!signal.aborted) open(id, point, id, errorBox(error));
  }
}

export function showPlace(point, title = "This place", place = roundedPlace(point)) {
  next();
  open(title, point, point, [
    el("p", { class: "quiet" }, place.join(", ")),
    el("div", { class: "actions" }, placeActions(point, place)),
  ]);
}

export function closeCard() {
  if (card.hidden) return;
  const focused = card.contains(document.activeElement);
  card.hidden = true;
  if (focused) (opener?.isConnected ? opener : byId("surface")).focus({ preventScroll: true });
  update({ picked: null });
}

addEventListener("keydown", ({ key }) => key === "Escape" && closeCard());
onChange(closeCard); // Its buttons were made for the question as it was.

function open(title, point, picked, body) {
  if (!card.contains(document.activeElement)) opener = document.activeElement;
  const close = button("×", closeCard, { class: "link", "aria-label": "Close" });
  fill(card, el("div", { class: "spread" }, el("h2", {}, title), close), body);
  const onTheRight = point && camera.sees(point) && camera.toScreen(point).x > camera.width / 2;
  card.classList.toggle("left", Boolean(onTheRight));
  card.ariaLabel = title;
  card.hidden = false;
  card.focus();
  update({ picked });
}

function action(label, act, attributes) {
  const onclick = () => {
    closeCard();
    act();
  };
  return button(label, onclick, attributes);
}

function placeActions(point, place = roundedPlace(point)) {
  const across = Math.min(camera.width, camera.height) / camera.scale;
  const usual = roundStep((across * unitAt(scene.network.space, point)) / 3);
  const around = (name) => () =>
    setCircles({ [name]: [...place, scene.shapes[name]?.[2] ?? usual] }, { drawn: true });
  return [action("Watch around here", around("area")), action("Members near here", around("near"))];
}

function objectActions(id) {
  const { plan, tentative } = scene;
  const members = tentative ? [] : plan.marks.filter(({ relay }) => !relay).map((one) => one.id);
  const toggles = Object.entries(TOGGLES).map(([name, [on, off]]) =>
    has(name, id)
      ? action(off, () => change({ [name]: without(name, id) }))
      : action(on, () => change(marked(name, id)))
  );
  const title = "Mark it down, and keep as many members as can be kept";
  const repairs = members.length && !has("down", id);
  return [toggles, repairs && action("Mark down and repair", () => repair(id, members), { title })];
}

/** The options that put an id in one of the three lists, and take it out of the others. */
function marked(name, id) {
  const others = Object.keys(TOGGLES).filter((other) => has(other, id));
  const cleared = Object.fromEntries(others.map((other) => [other, without(other, id)]));
  return { ...cleared, [name]: [...texts(name), id] };
}

function repair(id, members) {
  const form = { ...question.form, ...marked("down", id) };
  if (question.group !== null) return ask(form, { group: question.group, repair: true });
  ask({ ...form, keep: members, top: [], overlap: [] }, { repair: true, before: scene.plan.key });
}

function facts({ properties, accuracy }) {
  const listed = (pairs) =>
    el(
      "dl",
      {},
      pairs.map(([key, text]) => el("div", {}, el("dt", {}, key), el("dd", {}, text))),
    );
  const asked = accuracy.filter(([task]) => has("tasks", task));
  const others = accuracy.filter(([task]) => !has("tasks", task));
  const more = others.length - MOST_TASKS;
  return [
    el("h3", {}, accuracy.length ? "Accuracy" : "It can do no task"),
    listed([...asked, ...others.slice(0, MOST_TASKS)]),
    more > 0 && el("p", { class: "quiet" }, `and ${more} more`),
    properties.length && [el("h3", {}, "Properties"), listed(properties)],
  ];
}

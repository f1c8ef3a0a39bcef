// The card of one object: its properties, and what the question can say of it.

import { get, newest } from "../shared/api.js";
import { button, byId, el, errorBox, fill } from "../shared/dom.js";
import { ask, change, has, question, texts, without } from "../question/question.js";

const MOST_TASKS = 10;
const ACTIONS = {
  include: ["Include", "Stop including"],
  exclude: ["Exclude", "Stop excluding"],
  down: ["Mark down", "Mark up again"],
};
const card = byId("card");
const next = newest();
let open = null;

/** The id whose card is open, as a list of one or none. */
export const picked = () => (open ? [open.id] : []);

export async function openCard(
  id,
  { members, searchNear, alsoHere, showObject, onLeft, onToggle },
) {
  const signal = next();
  const opener = card.contains(document.activeElement) ? open?.opener : document.activeElement;
  let [title, body] = [id, null];
  try {
    const object = await get("object", { id }, signal);
    title = object.name ?? id;
    body = [
      title !== id && el("p", { class: "quiet" }, id),
      actions(id, members, searchNear),
      alsoHere.length && [
        el("h3", {}, "Also at this position"),
        el(
          "div",
          { class: "others" },
          alsoHere.map((other) => button(other, () => showObject(other), { class: "link" })),
        ),
      ],
      facts(object),
    ];
  } catch (error) {
    if (signal.aborted) return;
    body = errorBox(error);
  }
  open = { id, opener, onToggle };
  const close = button("×", closeCard, { class: "link", "aria-label": "Close" });
  fill(card, el("div", { class: "spread" }, el("h2", {}, title), close), body);
  card.classList.toggle("left", Boolean(onLeft));
  card.hidden = false;
  card.focus();
  onToggle();
}

export function closeCard() {
  if (!open) return;
  const { opener, onToggle } = open;
  const focused = card.contains(document.activeElement);
  [open, card.hidden] = [null, true];
  if (focused) (opener?.isConnected ? opener : byId("surface")).focus({ preventScroll: true });
  onToggle();
}

addEventListener("keydown", ({ key }) => key === "Escape" && closeCard());

function actions(id, members, searchNear) {
  const action = (label, act, attributes) => button(label, () => (closeCard(), act()), attributes);
  const toggles = Object.entries(ACTIONS).map(([name, [on, off]]) =>
    has(name, id)
      ? action(off, () => change({ [name]: without(name, id) }))
      : action(on, () => change(marked(name, id))),
  );
  const title = "Mark it down, and keep as many members as can be kept";
  const repairs = members.length && !has("down", id);
  return el(
    "div",
    { class: "actions" },
    toggles,
    repairs && action("Mark down and repair", () => repair(id, members), { title }),
    searchNear && action("Search near here", searchNear),
  );
}

/** The options that put an id in one of the three lists, and take it out of the others. */
function marked(name, id) {
  const others = Object.keys(ACTIONS).filter((other) => has(other, id));
  const cleared = Object.fromEntries(others.map((other) => [other, without(other, id)]));
  return { ...cleared, [name]: [...texts(name), id] };
}

function repair(id, members) {
  const form = { ...question.form, ...marked("down", id) };
  if (question.group !== null) return ask(form, { group: question.group, repair: true });
  // Keeping members is a cost, and only one cost can come first.
  ask({ ...form, keep: members, smallest: [], cheapest: [], top: [], overlap: [] });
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

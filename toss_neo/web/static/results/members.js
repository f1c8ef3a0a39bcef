// The table of a group's members, and the button that stands for an object anywhere in an answer.

import { showObject } from "../map/card.js";
import { icon, mark } from "../map/layers/marks.js";
import { lossWithout, update } from "../map/scene.js";
import { button, el, table } from "../shared/dom.js";

/** Pointing at a member's button shows on the map what would be lost without it. */
export function objectButton(one) {
  const point = () => update({ pointed: lossWithout(one.id) ? one.id : null });
  const leave = () => update({ pointed: null });
  const name = one.name && one.name !== one.id && el("small", { title: one.name }, one.name);
  return button([icon(mark(one)), el("span", {}, one.id, name)], () => showObject(one.id), {
    class: "object",
    "aria-label": [one.label, one.id, one.name].filter(Boolean).join(" "),
    onpointerenter: point,
    onfocus: point,
    onpointerleave: leave,
    onblur: leave,
  });
}

/** The members, in the order of their numbers. */
export function members({ columns, marks }) {
  const shown = columns.filter(({ kind }) => !["id", "name"].includes(kind));
  const rows = [...columns[0].cells.keys()]
    .sort((one, other) => marks[one].label - marks[other].label)
    .map((at) => [objectButton(marks[at]), ...shown.map(({ cells }) => cells[at])]);
  const totals = shown.map(({ total }) => total);
  const listed = table(["member", ...shown.map(({ title }) => title)], rows, {
    class: "members",
    foot: totals.some(Boolean) && ["total", ...totals],
  });
  return el("div", { class: "wide", tabindex: 0, role: "region", "aria-label": "Members" }, listed);
}

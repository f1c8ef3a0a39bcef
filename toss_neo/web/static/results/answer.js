// An answer's parts, from the view that the server words.

import { button, el, table } from "../shared/dom.js";
import { showObject } from "../map/card.js";
import { showPlan } from "../map/map.js";
import { icon, mark, triangle } from "../map/layers/marks.js";
import { update } from "../map/scene.js";
import { ask } from "../question/question.js";

const SYMBOLS = {
  optimal: "✓",
  feasible: "≈",
  relaxed: "!",
  infeasible: "✕",
  unknown: "?",
  running: "…",
};

export const symbol = (status) =>
  el("span", { class: `symbol ${status}`, "aria-hidden": "true" }, SYMBOLS[status]);

export const verdict = (status, headline, ...more) =>
  el("div", { class: `verdict ${status}` }, el("h2", {}, symbol(status), headline), more);

export const warnings = (texts) => texts.map((text) => el("p", { class: "warning" }, text));

export function progressBox({ sentence, members, objective, upper_bound: bound }) {
  return verdict(
    "running",
    "Searching…",
    el("p", {}, sentence),
    el("meter", {
      max: bound,
      value: objective ?? 0,
      "aria-label": "The best so far, out of the bound",
    }),
    members.length && el("p", { class: "quiet" }, members.join(", ")),
  );
}

export function answerParts(view, actions) {
  const changes = view.changes.map(([start, rest]) => el("p", {}, el("b", {}, start), " ", rest));
  const marks = new Map(view.marks.map((one) => [one.id, one]));
  const relays = view.marks.filter(({ relay }) => relay);
  const weak = ([id, reason]) =>
    el(
      "li",
      {},
      marks.has(id)
        ? objectButton(marks.get(id))
        : el("span", { class: "object" }, icon(triangle()), sentence(id)),
      el("p", {}, `${sentence(reason)}.`),
    );
  return [
    verdict(view.status, view.headline, el("p", {}, view.detail), changes),
    actions.repair,
    warnings(view.warnings),
    view.columns.length && [facts(view), members(view)],
    actions.save,
    view.weak_points.length
      ? [
        el("h3", {}, "Weak points"),
        el("ul", { class: "weak-points" }, view.weak_points.map(weak)),
      ]
      : view.weak_heading && el("p", { class: "quiet" }, view.weak_heading),
    relays.length && [
      el("h3", {}, relays.some(({ gateway }) => gateway) ? "Relays and gateways" : "Relays"),
      el("div", { class: "relays" }, relays.map((one) => objectButton(one))),
    ],
    view.reaches && el("p", { class: "quiet" }, view.reaches),
    view.totals.length > 1 && (view.coverage ? shares(view.coverage) : totals(view)),
    view.alternatives.length && [el("h3", {}, "Next best"), alternatives(view)],
    view.why_not && whyNot(view.why_not),
    el("p", { class: "quiet footnote" }, `${view.question}. ${view.footer}`),
  ];
}

/** The short form of an answer. */
export const summary = (view) => [
  verdict(view.status, view.headline, el("p", {}, view.detail)),
  view.columns.length && [facts(view), members(view)],
];

const facts = (view) =>
  el(
    "dl",
    { class: "facts" },
    view.facts.map(([name, text]) => el("div", {}, el("dt", {}, name), el("dd", {}, text))),
  );

const sentence = (text) => text[0].toUpperCase() + text.slice(1);

/** Pointing at a member's button shows on the map what would be lost without it. */
function objectButton(one, loss) {
  const point = (id) => () => update({ pointed: loss ? id : null });
  const name = one.name && one.name !== one.id && el("small", { title: one.name }, one.name);
  return button([icon(mark(one)), el("span", {}, one.id, name)], () => showObject(one.id), {
    class: "object",
    title: loss,
    onpointerenter: point(one.id),
    onfocus: point(one.id),
    onpointerleave: point(null),
    onblur: point(null),
  });
}

function members({ columns, marks, coverage }) {
  const shown = columns.filter(({ kind }) => !["id", "name"].includes(kind));
  const row = (
    _,
    at,
  ) => [
    objectButton(marks[at], coverage?.losses[marks[at].id].sentence),
    ...shown.map(({ cells }) => cells[at]),
  ];
  const listed = table(["member", ...shown.map(({ title }) => title)], columns[0].cells.map(row), {
    class: "members",
    foot: ["total", ...shown.map(({ total }) => total)],
  });
  return el("div", { class: "wide", tabindex: 0, role: "region", "aria-label": "Members" }, listed);
}

function totals(view) {
  const texts = view.columns.filter(({ kind }) => kind === "task").map(({ total }) => total);
  const max = view.columns[0].cells.length; // No accuracy is above 1.
  return bars("Each task's total", max, view.totals.map((total, at) => [...total, texts[at]]));
}

const shares = ({ tasks }) =>
  bars("Watched for each task", 1, tasks.map(({ task, share, text }) => [task, share, text]));

function bars(title, max, rows) {
  const bar = ([task, value, text]) => [
    el("span", {}, task),
    el("meter", { max, value, "aria-label": task }),
    el("b", {}, text),
  ];
  return [el("h3", {}, title), el("div", { class: "totals" }, rows.map(bar))];
}

function alternatives(view) {
  const choice = ({ objective, cost, members: ids }, at) => {
    const toggle = ({ currentTarget: pressed }) => {
      const showing = pressed.ariaPressed !== "true";
      for (const one of list.children) one.ariaPressed = String(showing && one === pressed);
      const marks = ids.map((id, place) => ({ id, label: `${place + 1}` }));
      showPlan(showing ? { marks, lines: [] } : view);
    };
    const worth = `${at + 2}. Objective ${objective}${cost && `, cost ${cost}`}`;
    const attributes = { class: "choice", "aria-pressed": "false", title: "Show it on the map" };
    return button([el("b", {}, worth), el("small", {}, ids.join(", "))], toggle, attributes);
  };
  const list = el("div", { class: "choices" }, view.alternatives.map(choice));
  return list;
}

function whyNot({ heading, clash, notes, remedy, fixes, funnel }) {
  const fix = ({ change, members: ids, form }) =>
    button([el("code", {}, change), el("small", {}, ids)], () => ask(form), {
      class: "choice fix",
    });
  return [
    heading && el("h3", {}, heading),
    clash.length &&
    el(
      "ul",
      { class: "clash" },
      clash.map((rule) => el("li", {}, el("code", {}, rule))),
    ),
    notes.map((note) => el("p", {}, note)),
    el("h3", {}, remedy),
    el("div", { class: "choices" }, fixes.map(fix)),
    el("h3", {}, "Where the candidates went"),
    el(
      "dl",
      { class: "funnel" },
      funnel.map(([number, step]) => [el("dt", {}, number), el("dd", {}, step)]),
    ),
  ];
}

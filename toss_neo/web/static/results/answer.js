// An answer's parts, from the view that the server words.

import { icon, triangle } from "../map/layers/marks.js";
import { ask, question } from "../question/question.js";
import { button, el } from "../shared/dom.js";
import { members, objectButton } from "./members.js";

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

export function progressBox({ sentence, members: ids, objective, upper_bound: bound }) {
  return verdict(
    "running",
    "Searching…",
    el("p", {}, sentence),
    el("meter", {
      max: bound,
      value: objective ?? 0,
      "aria-label": "The best so far, out of the bound",
    }),
    ids.length && el("p", { class: "quiet" }, ids.join(", ")),
  );
}

/** The whole answer. `around` has the parts that other modules make. */
export function answerParts(view, around) {
  const breaches = view.status === "relaxed" ? view.changes : [];
  const breach = ([start, rest]) => el("p", {}, el("b", {}, start), " ", rest);
  const found = view.columns.length > 0;
  return [
    verdict(view.status, view.headline, el("p", {}, view.detail), breaches.map(breach)),
    around.alternatives,
    found && !view.comparison?.rows.length && facts(view),
    around.comparison,
    found && el("div", { class: "actions" }, around.actions),
    warnings(view.warnings),
    found && members(view),
    weakPoints(view),
    outsiders(view),
    view.why_not && whyNot(view.why_not),
    around.save,
    el("p", { class: "quiet footnote" }, `${view.question}. ${view.footer}`),
  ];
}

/** The short form of an answer. */
export const summary = (view) => [
  verdict(view.status, view.headline, el("p", {}, view.detail)),
  view.columns.length && [facts(view), members(view)],
];

const sentence = (text) => text[0].toUpperCase() + text.slice(1);

const facts = (view) =>
  el(
    "dl",
    { class: "facts" },
    view.facts.map(([name, text]) => el("div", {}, el("dt", {}, name), el("dd", {}, text))),
  );

function weakPoints({ weak_points: points, weak_heading: heading, marks }) {
  if (!points.length) return heading && el("p", { class: "quiet" }, heading);
  const item = ([id, reason]) => {
    const one = marks.find((mark) => mark.id === id);
    const several = el("span", { class: "object" }, icon(triangle()), sentence(id));
    return el("li", {}, one ? objectButton(one) : several, el("p", {}, `${sentence(reason)}.`));
  };
  return [el("h3", {}, "Weak points"), el("ul", { class: "weak-points" }, points.map(item))];
}

function outsiders({ marks, reaches }) {
  const listed = ([part, title]) => {
    const some = marks.filter((one) => one.part === part).map((one) => objectButton(one));
    return some.length && [el("h3", {}, title), el("div", { class: "relays" }, some)];
  };
  return [
    Object.entries({ relay: "Relays", gateway: "Gateways" }).map(listed),
    reaches && el("p", { class: "quiet" }, reaches),
  ];
}

function whyNot({ heading, clash, notes, remedy, fixes, funnel }) {
  const apply = (form) => () => ask(form, question.group === null ? question : {});
  const fix = ({ change, members: ids, form }) =>
    button([el("code", {}, change), el("small", {}, ids)], apply(form), { class: "choice fix" });
  const rule = (text) => el("li", {}, el("code", {}, text));
  const step = ([number, text]) => [el("dt", {}, number), el("dd", {}, text)];
  return [
    heading && el("h3", {}, heading),
    clash.length && el("ul", { class: "clash" }, clash.map(rule)),
    notes.map((note) => el("p", {}, note)),
    el("h3", {}, remedy),
    el("div", { class: "choices" }, fixes.map(fix)),
    el("h3", {}, "Where the candidates went"),
    el("dl", { class: "funnel" }, funnel.map(step)),
  ];
}

// Ask the question over a range of one of its numbers, to see what more of it buys.

import { ask, onChange, question } from "../question/question.js";
import { newest, search } from "../shared/api.js";
import { button, byId, el, errorBox, fill, rounded, table } from "../shared/dom.js";
import { progressBox, summary, symbol, verdict, warnings } from "./answer.js";
import { onAnswer } from "./asking.js";
import { plot } from "./plot.js";

const STATUSES = {
  optimal: "proven best",
  feasible: "not proven",
  relaxed: "breaks a rule",
  infeasible: "no group",
  unknown: "none found",
};
const next = newest();
const [outcome, chosen] = [el("div"), el("div", { class: "chosen" })];
const values = el("input", { "aria-label": "Values", required: true, autocomplete: "off" });
const parameter = el("select", { "aria-label": "What to vary", onchange: suggest });
const controls = el("fieldset", {}, parameter, values, el("button", { class: "primary" }, "Run"));
let [offers, swept] = [[], null];

export function startSweep() {
  const how = "See what more money, members or kilometres buy, and click a point to see its " +
    "plan. Write values as 3,5,8 or 1..4, or with a step as 500..1500:100.";
  fill(
    byId("sweep"),
    el("p", { class: "quiet" }, how),
    el("form", { class: "inline", onsubmit: run }, controls),
    outcome,
    chosen,
  );
  onChange(() => {
    next();
    if (!swept?.rows.some(isAsked)) swept = null;
    showSweep();
  });
  onAnswer((view) => {
    fill(chosen, swept && view && summary(view));
    controls.disabled = !view;
    if (view && !swept) offer(view.sweeps);
  });
}

function offer(offered) {
  const before = parameter.value;
  offers = offered;
  const option = ({ parameter: value }) => el("option", { value }, value.replace(":", " "));
  fill(parameter, offers.map(option));
  if (values.dataset.typed && offers.some((one) => one.parameter === before)) {
    parameter.value = before;
  } else suggest();
}

function suggest() {
  values.value = offers[parameter.selectedIndex].values;
  delete values.dataset.typed;
}

values.oninput = () => (values.dataset.typed = true);

async function run(event) {
  event.preventDefault();
  const signal = next();
  const body = { form: question.form, vary: `${parameter.value}=${values.value}` };
  fill(outcome, verdict("running", "Searching…"));
  fill(chosen);
  try {
    swept = await search("sweep", body, signal, (sofar) => fill(outcome, progressBox(sofar)));
    showSweep();
  } catch (error) {
    if (!signal.aborted) fill(outcome, errorBox(error));
  }
}

const isAsked = ({ form }) => JSON.stringify(form) === JSON.stringify(question.form);

function showSweep() {
  if (!swept) return fill(outcome);
  const buttons = () => [...outcome.querySelectorAll("button")];
  const focused = buttons().indexOf(document.activeElement);
  const choose = (row) => ask(row.form, question.group === null ? question : {});
  fill(outcome, warnings(swept.warnings), plot(swept, { isAsked, choose }), figures(swept, choose));
  buttons()[focused]?.focus({ preventScroll: true });
}

function figures({ parameter: name, cost: counted, rows }, choose) {
  const columns = [
    ["answer", ({ status }) => el("span", { class: "words" }, symbol(status), STATUSES[status])],
    rows.some(({ served }) => served) && ["covered", ({ served }) => served],
    ["objective", ({ objective }) => objective !== null && `${rounded(objective, 6)}`],
    ["gain", ({ gain }) => gain],
    counted && [counted, ({ cost }) => cost],
  ].filter(Boolean);
  const value = (row) =>
    button(`${row.value}`, () => choose(row), {
      class: "link",
      title: "Show this plan",
      "aria-current": isAsked(row) && "true",
    });
  return table(
    [name.replace(":", " "), ...columns.map(([title]) => title)],
    rows.map((row) => [value(row), ...columns.map(([, cell]) => cell(row))]),
  );
}

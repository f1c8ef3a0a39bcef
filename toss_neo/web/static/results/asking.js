// Keep the answer in step with the question. A newer question cancels the search for an older one.

import { showPlan, showTentative } from "../map/map.js";
import { markMissing } from "../question/form.js";
import { adopt, ask, onChange, question, texts } from "../question/question.js";
import { newest, search } from "../shared/api.js";
import { button, byId, el, errorBox, fill } from "../shared/dom.js";
import { catchUp, hasChanged, whileChanged } from "../shared/graph.js";
import { answerParts, progressBox, symbol, verdict } from "./answer.js";
import { beside, comparisonBox, earlierPlan, pinButton } from "./comparison.js";
import { saveForm } from "./saved.js";

const RETRY_MS = 3000;
const panel = byId("answer");
const next = newest();
const listeners = [];

/** Call `listener(view)` with each answer, and with null while there is none. */
export const onAnswer = (listener) => listeners.push(listener);

export function followQuestion() {
  onChange((asked) => asked && answer());
  byId("changed").onclick = answer;
  whileChanged(graphChanged);
}

/** A verdict stays until it is asked for again, or a database in use would never let it rest. */
function graphChanged() {
  if (panel.ariaBusy === "true") return;
  if (panel.querySelector(".verdict")) byId("changed").hidden = false;
  else answer();
}

async function answer() {
  const signal = next();
  const { form, group, repair } = question;
  markMissing(null);
  byId("changed").hidden = true;
  const caughtUp = catchUp().catch(() => {}); // The search reports what is wrong.
  if (group === null && !texts("tasks").length && !texts("tasks_like").length) {
    return settle(null, "", welcome());
  }
  const path = group === null ? "plan" : `groups/${repair ? "repair" : "check"}`;
  const view = await run(path, { form, name: group, beside: beside(), shown: true }, signal);
  await caughtUp;
  if (!view || signal.aborted) return;
  if (group !== null) adopt({ ...view.form, keep: [], time_limit: texts("time_limit") });
  show(view, view, 0);
  if (await hasChanged().catch(() => false) && !signal.aborted) graphChanged();
}

/** Search, and return the view. If there is none, the panel says why. */
async function run(path, body, signal) {
  if (panel.contains(document.activeElement)) byId("results").focus({ preventScroll: true });
  panel.ariaBusy = "true";
  setState("running", "Searching…");
  listeners.forEach((listener) => listener(null));
  // What is on show answers an older question, so its verdict must go at once.
  const searching = (box, ids) => {
    const old = panel.querySelector(".verdict");
    if (old) old.replaceWith(box);
    else fill(panel, box);
    showTentative(ids);
  };
  searching(verdict("running", "Searching…"));
  try {
    return await search(path, body, signal, (now) => searching(progressBox(now), now.members));
  } catch (error) {
    if (!signal.aborted) explain(error, signal);
  }
}

function explain(error, signal) {
  const field = markMissing(error.missing);
  if (field) return settle(null, "One more thing to fill in", prompt(field));
  if (!error.passing) return settle("unknown", "Check the question", errorBox(error));
  const trying = el("p", { class: "quiet" }, "The page keeps trying.");
  settle("unknown", "Waiting", [errorBox(error), trying]);
  setTimeout(() => signal.aborted || answer(), RETRY_MS);
}

/** Show the `best` group's view, or that of the alternative at a `place` after it. */
function show(view, best, place) {
  const { form, group, repair } = question;
  const repairIt = button("Repair it", () => ask(form, { group, repair: true }), {
    class: "primary",
  });
  const checked = group !== null && !repair;
  const parts = answerParts(view, {
    alternatives: best.alternatives.length && alternatives(best, place),
    actions: [
      checked && view.status === "relaxed" && repairIt,
      button("Print the report", () => print()),
      pinButton(view),
    ],
    comparison: comparisonBox(view, place ? { title: "group 1" } : earlierPlan()),
    save: !checked && view.columns.length && saveForm(view.key),
  });
  const none = checked && !view.columns.length && repairIt;
  settle(view.status, view.headline, [(group !== null || repair) && heading(), parts, none], view);
}

function alternatives(best, shown) {
  const choose = (place) => async () => {
    const body = { key: best.key, place, form: question.form };
    const view = place ? await run("alternative", body, next()) : best;
    if (!view) return;
    show(view, best, place);
    panel.querySelector(".alternatives [aria-pressed=true]").focus({ preventScroll: true });
  };
  const choice = ({ objective, cost }, place) =>
    button(
      [
        el("b", {}, `Group ${place + 1}`),
        el("small", {}, `${objective}${cost && `, cost ${cost}`}`),
      ],
      choose(place),
      { class: "choice", "aria-pressed": String(place === shown) },
    );
  const groups = [best.worth, ...best.alternatives].map(choice);
  return el("div", { class: "alternatives", role: "group", "aria-label": "Best groups" }, groups);
}

function settle(status, headline, parts, view) {
  panel.ariaBusy = "false";
  fill(panel, parts);
  setState(status, headline);
  showPlan(view);
  listeners.forEach((listener) => listener(view ?? null));
}

function setState(status, headline) {
  fill(byId("state"), status && symbol(status), headline.replace(/[.:]$/, ""));
  document.title = [question.group ?? texts("tasks").join(", "), "toss"]
    .filter(Boolean)
    .join(" · ");
}

function heading() {
  const { form, group, repair } = question;
  const saved = [repair ? "Repair of the saved group " : "The saved group ", el("b", {}, group)];
  const what = group === null ? "A repair, with the fewest changes" : saved;
  const leave = button("Search afresh", () => ask({ ...form, keep: [] }), { class: "link" });
  return el("div", { class: "spread saved-heading" }, el("p", {}, what), leave);
}

const prompt = ({ label, help, focus }) => [
  el("h2", {}, `Next, fill in “${label}”`),
  el("p", {}, help),
  el("div", { class: "actions" }, button("Go to that field", focus)),
];

function welcome() {
  const placed = document.body.dataset.space !== "layout";
  const hints = [
    placed && "Say what should be watched: draw a circle or a polygon, or drop a file of sites. " +
      "The map's search box finds a town.",
    "Pick the tasks. The best group appears here and on the map, and follows each change.",
    "Click an object to see its properties, or to include it, exclude it or mark it down.",
    "The address holds the question. Bookmark it, or go back to undo.",
  ];
  return [
    el("h2", {}, placed ? "Begin with a place and a task" : "Pick a task to begin"),
    el("ul", { class: "hints" }, hints.map((hint) => hint && el("li", {}, hint))),
  ];
}

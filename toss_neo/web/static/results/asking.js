// Keep the answer in step with the question. A newer question cancels the search for an older one.

import { newest, search } from "../shared/api.js";
import { answerParts, progressBox, symbol, verdict } from "./answer.js";
import { button, byId, el, errorBox, fill } from "../shared/dom.js";
import { catchUp, hasChanged, whileChanged } from "../shared/graph.js";
import { showPlan, showTentative } from "../map/map.js";
import { adopt, ask, onChange, question, texts } from "../question/question.js";
import { markMissing } from "../question/form.js";
import { saveForm } from "./saved.js";

const RETRY_MS = 3000;
const panel = byId("answer");
const next = newest();
const listeners = [];

/** Call `listener(view)` with each answer, and with null while there is none. */
export const onAnswer = (listener) => listeners.push(listener);

const announce = (view) => listeners.forEach((listener) => listener(view));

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
  announce(null);
  markMissing(null);
  byId("changed").hidden = true;
  const caughtUp = catchUp().catch(() => {}); // The search reports what is wrong.
  const asked = texts("tasks").length || texts("tasks_like").length;
  if (group === null && !asked) return settle(null, "", welcome());

  // What is on show answers an older question, so its verdict must go at once.
  const searching = (box) => {
    const old = panel.querySelector(".verdict");
    if (old) old.replaceWith(box);
    else fill(panel, box);
  };
  if (panel.contains(document.activeElement)) byId("results").focus({ preventScroll: true });
  panel.ariaBusy = "true";
  setState("running", "Searching…");
  searching(verdict("running", "Searching…"));
  showTentative();
  const onProgress = (progress) => {
    searching(progressBox(progress));
    showTentative(progress.members);
  };

  try {
    const path = group === null ? "plan" : `groups/${repair ? "repair" : "check"}`;
    const view = await search(path, { form, name: group }, signal, onProgress);
    await caughtUp;
    signal.throwIfAborted();
    if (group !== null) adopt({ ...view.form, keep: [], time_limit: texts("time_limit") });
    const parts = answerParts(view, actions(view));
    settle(view.status, view.headline, [group !== null && savedHeading(), parts], view);
    announce(view);
    hasChanged().then((changed) => changed && !signal.aborted && graphChanged(), () => {});
  } catch (error) {
    if (signal.aborted) return;
    const field = markMissing(error.missing);
    if (field) return settle(null, `Fill in ${field.label}`, prompt(field));
    const retrying = error.passing && el("p", { class: "quiet" }, "The page keeps trying.");
    settle("unknown", error.passing ? "Waiting" : "Check the question", [
      errorBox(error),
      retrying,
    ]);
    if (error.passing) setTimeout(() => signal.aborted || answer(), RETRY_MS);
  }
}

function settle(status, headline, parts, view) {
  panel.ariaBusy = "false";
  fill(panel, parts);
  setState(status, headline);
  showPlan(view);
}

function setState(status, headline) {
  fill(byId("state"), status && symbol(status), headline.replace(/[.:]$/, ""));
  document.title = [question.group ?? texts("tasks").join(", "), "toss"]
    .filter(Boolean)
    .join(" · ");
}

function actions(view) {
  const { form, group, repair } = question;
  const broken = group !== null && !repair && view.status === "relaxed";
  const repairIt = () => ask(form, { group, repair: true });
  return {
    repair: broken && button("Repair it", repairIt, { class: "primary" }),
    save: view.key && view.columns.length && saveForm(view.key),
  };
}

function savedHeading() {
  const what = question.repair ? "Repair of the saved group " : "The saved group ";
  const leave = button("Search its query afresh", () => ask(question.form), { class: "link" });
  return el(
    "div",
    { class: "spread saved-heading" },
    el("p", {}, what, el("b", {}, question.group)),
    leave,
  );
}

const prompt = ({ label, help, focus }) => [
  el("h2", {}, `Next, fill in ${label}`),
  el("p", {}, help),
  el("div", { class: "actions" }, button(`Go to ${label}`, focus)),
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
    el("h2", {}, "Pick a task to begin"),
    el("ul", { class: "hints" }, hints.map((hint) => hint && el("li", {}, hint))),
  ];
}

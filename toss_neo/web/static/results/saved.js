// Saved groups: their list with each one's check, and the form that saves one.

import { get, newest, post, remove, search } from "../shared/api.js";
import { ownWrite } from "../shared/graph.js";
import { symbol } from "./answer.js";
import { button, byId, count, el, errorBox, fill } from "../shared/dom.js";
import { ask, onChange, texts } from "../question/question.js";
import { onTab, selectTab } from "./tabs.js";

const panel = byId("saved");
const next = newest();
let allowSave = false;

export function startSaved(setup) {
  allowSave = setup.allow_save;
  onTab((name) => (name === "saved" ? list() : next()));
  onChange((asked) => asked && !panel.hidden && list());
}

export function saveForm(key) {
  if (!allowSave) return null;
  const input = el("input", {
    placeholder: "A name for this group",
    "aria-label": "Name to save it under",
    required: true,
  });
  const outcome = el("div", { role: "status" });
  const onsubmit = async (event) => {
    event.preventDefault();
    const name = input.value.trim();
    try {
      await ownWrite(() => post("groups", { name, key }));
      fill(outcome, el("p", {}, "Saved as ", el("b", {}, name), "."));
    } catch (error) {
      fill(outcome, errorBox(error));
    }
  };
  return [el("form", { class: "inline", onsubmit }, input, el("button", {}, "Save")), outcome];
}

async function list() {
  const signal = next();
  const form = { down: texts("down") };
  try {
    const groups = await get("groups", {}, signal);
    const states = groups.map(() => el("div", { class: "check" }, "Checking…"));
    const how = allowSave
      ? "Save one under its answer."
      : "Save one with toss find --save NAME, or start toss serve with --allow-save.";
    const down = form.down.length ? `, with ${count(form.down.length, "object")} marked down` : "";
    const note = groups.length
      ? `Each is checked against its own query on today's graph${down}.`
      : `No group is saved. ${how}`;
    fill(
      panel,
      el("p", { class: "quiet" }, note),
      el(
        "ul",
        { class: "groups" },
        groups.map((one, at) => item(one, states[at], form)),
      ),
    );
    for (const [at, { name }] of groups.entries()) {
      fill(states[at], await checked(name, form, signal));
    }
  } catch (error) {
    if (!signal.aborted) fill(panel, errorBox(error));
  }
}

async function checked(name, form, signal) {
  try {
    const { status, changes } = await search("groups/check", { name, form }, signal);
    const [sign, word] = status === "feasible" ? ["optimal", "Valid"] : ["infeasible", "Broken"];
    return [el("b", {}, symbol(sign), word), changes.map((line) => el("p", {}, line.join(" ")))];
  } catch (error) {
    signal.throwIfAborted();
    return errorBox(error);
  }
}

function item({ name, objective, members }, state, form) {
  const open = (repair) => () => {
    selectTab("answer", { focus: true });
    ask(form, { group: name, repair });
  };
  const drop = () => {
    if (!confirm(`Delete the saved group ${name}? Its members stay.`)) return;
    ownWrite(() => remove("groups", { name })).then(list, (error) => fill(state, errorBox(error)));
  };
  const named = (label, onclick) => button(label, onclick, { "aria-label": `${label} ${name}` });
  return el(
    "li",
    {},
    el(
      "div",
      { class: "spread" },
      el("h3", {}, name),
      el("small", {}, `${count(members.length, "member")}, objective ${objective}`),
    ),
    state,
    el(
      "div",
      { class: "actions" },
      named("Show", open(false)),
      named("Repair", open(true)),
      allowSave && named("Delete", drop),
    ),
  );
}

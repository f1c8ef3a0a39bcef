// One control for each kind of option. Each shows the question's texts, and changes them.

import { post } from "../shared/api.js";
import { button, el, errorBox, fill } from "../shared/dom.js";
import { change, onChange, texts, without } from "./question.js";

const TYPING_PAUSE = 400;

export const CONTROLS = { switch: checkbox, choice: menu, list, number: line, text: line };

/** A text box that calls `commit` on Enter, on leaving it, and when typing pauses. */
function textBox(attributes, shown, commit) {
  let timer = null;
  const now = () => {
    clearTimeout(timer);
    timer = null;
    commit(input.value.trim());
  };
  const input = el("input", {
    ...attributes,
    autocomplete: "off",
    spellcheck: "false",
    onchange: now,
    oninput() {
      clearTimeout(timer);
      timer = setTimeout(now, TYPING_PAUSE);
    },
    onkeydown(event) {
      const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!step || !/^\d+$/.test(input.value)) return;
      event.preventDefault();
      input.value = Math.max(Number(input.value) + step, 0);
      now();
    },
  });
  onChange(() => {
    if (timer === null && input.value.trim() !== shown()) input.value = shown();
  });
  return input;
}

/** The texts of a list, each with a button that takes it out. */
export function chips(name, input) {
  const holder = el("ul", { class: "chips" });
  const chip = (text) => {
    const drop = () => {
      input.focus({ preventScroll: true });
      change({ [name]: without(name, text) });
    };
    return el(
      "li",
      {},
      el("span", {}, text),
      button("×", drop, { "aria-label": `Remove ${text}` }),
    );
  };
  let shown;
  onChange(() => {
    // Chips that are built again between a press and its release would lose the click.
    if (shown !== (shown = JSON.stringify(texts(name)))) fill(holder, texts(name).map(chip));
  });
  return holder;
}

function line({ name }, attributes) {
  const commit = (text) => change({ [name]: text ? [text] : [] });
  return textBox(attributes, () => texts(name).at(-1) ?? "", commit);
}

function list({ name }, attributes) {
  const refusal = el("div");
  let entering = Promise.resolve();
  async function enter(text) {
    try {
      const response = await post("enter", { option: name, texts: texts(name), text });
      change({ [name]: await response.json() });
    } catch (error) {
      input.value ||= text;
      fill(refusal, errorBox(error));
    }
  }
  const commit = () => {
    const text = input.value.trim();
    input.value = "";
    fill(refusal);
    if (text) entering = entering.then(() => enter(text));
  };
  const input = el("input", {
    ...attributes,
    autocomplete: "off",
    spellcheck: "false",
    oninput: () => fill(refusal),
    onblur: () => document.hasFocus() && !refusal.firstChild && commit(),
    onkeydown: (event) => event.key === "Enter" && commit(),
  });
  return [input, refusal, chips(name, input)];
}

function checkbox(field, attributes) {
  const onchange = () => set(field, String(input.checked));
  const input = el("input", { ...attributes, type: "checkbox", placeholder: null, onchange });
  onChange(() => (input.checked = current(field) === "true"));
  return input;
}

function menu(field, attributes) {
  const options = field.choices.map((word) => el("option", {}, word));
  const onchange = () => set(field, select.value);
  const select = el("select", { ...attributes, placeholder: null, onchange }, options);
  onChange(() => (select.value = current(field)));
  return select;
}

const current = (field) => texts(field.name).at(-1) ?? field.default;

const set = (field, text) => change({ [field.name]: text === field.default ? [] : [text] });

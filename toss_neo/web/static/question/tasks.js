// Pick tasks by searching their names.

import { get, newest } from "../shared/api.js";
import { onGraph } from "../shared/graph.js";
import { chips } from "./controls.js";
import { button, count, el, errorBox, fill } from "../shared/dom.js";
import { change, has, onChange, texts } from "./question.js";

const OFFERED = 6;
const FETCHED = 14; // Counting who serves a task is slow on a large graph, so few are fetched.
const TYPING_PAUSE = 150;

export function taskPicker(_, attributes) {
  const offers = el("div", { class: "offers", role: "group", "aria-label": "Matching tasks" });
  const next = newest();
  let [mostServed, found, timer] = [null, null, 0];

  const input = el("input", {
    ...attributes,
    type: "search",
    placeholder: "Search the tasks",
    autocomplete: "off",
    oninput() {
      clearTimeout(timer);
      timer = setTimeout(search, TYPING_PAUSE);
    },
    async onkeydown({ key }) {
      if (key !== "Enter" || !input.value.trim() || !(await search())) return;
      const best = found.find(isTyped) ?? unpicked()[0];
      if (best) pick(best.task);
    },
  });

  const isTyped = ({ task }) => task.toLowerCase() === input.value.trim().toLowerCase();
  const unpicked = () => (found ?? []).filter(({ task }) => !has("tasks", task));

  function pick(task) {
    if (!has("tasks", task)) change({ tasks: [...texts("tasks"), task] });
    input.focus({ preventScroll: true });
    input.value = "";
    search();
  }

  /** Show the tasks that match, and say whether that worked. */
  async function search() {
    clearTimeout(timer);
    const [signal, text] = [next(), input.value.trim()];
    const fetch = () => get("tasks", { text, limit: FETCHED }, signal);
    try {
      found = text ? await fetch() : (mostServed ??= await fetch());
    } catch (error) {
      if (!signal.aborted) fill(offers, errorBox(error));
      return false;
    }
    found.sort((one, other) => isTyped(other) - isTyped(one));
    show();
    return true;
  }

  function show() {
    const offer = ({ task, objects }) =>
      button(["+ ", task, " ", el("small", {}, objects.toLocaleString("en"))], () => pick(task), {
        "aria-label": `Add ${task}`,
        title: `${count(objects, "object")} can do this`,
      });
    const text = input.value.trim();
    // A task whose whole name is the text may be among those that were not fetched.
    const unseen = text && found?.length === FETCHED && !found.some(isTyped);
    const none = text
      ? "No task matches."
      : "This graph has no tasks. Import it with --task or --accuracy.";
    fill(
      offers,
      unpicked().slice(0, OFFERED).map(offer),
      unseen && button(`+ “${text}” as typed`, () => pick(text)),
      found?.length === 0 && el("p", { class: "quiet" }, none),
    );
  }

  onChange(show);
  onGraph(() => {
    mostServed = null;
    return search();
  });
  search();
  return [input, chips("tasks", input), offers];
}

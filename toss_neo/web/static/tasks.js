// Pick tasks by searching their names.

import { get, newest } from "./api.js";
import { add, chips } from "./controls.js";
import { button, count, el, errorBox, fill } from "./dom.js";
import { has, onChange, texts } from "./question.js";

const OFFERED = 6;

export function taskPicker(_, attributes) {
  const offers = el("div", { class: "offers", role: "group", "aria-label": "Matching tasks" });
  const next = newest();
  let found = null;
  let searching = Promise.resolve();

  const input = el("input", {
    ...attributes,
    type: "search",
    placeholder: "Search the tasks",
    autocomplete: "off",
    oninput: () => (searching = search()),
    async onkeydown(event) {
      if (event.key !== "Enter" || !input.value.trim()) return;
      await searching;
      const typed = input.value.trim().toLowerCase();
      const best = found?.find(({ task }) => task.toLowerCase() === typed) ?? unpicked()[0];
      if (best) pick(best.task);
    },
  });

  const unpicked = () => (found ?? []).filter(({ task }) => !has("tasks", task));

  function pick(task) {
    add("tasks", task);
    input.focus({ preventScroll: true });
    if (!input.value) return;
    input.value = "";
    searching = search();
  }

  async function search() {
    const signal = next();
    const text = input.value.trim();
    try {
      // Among many tasks that hold a short text, the one that is just that text may be far down.
      const limit = text ? 200 : Math.min(OFFERED + texts("tasks").length + 20, 1000);
      found = await get("tasks", { text, limit }, signal);
      const exact = ({ task }) => task.toLowerCase() === text.toLowerCase();
      found.sort((one, other) => exact(other) - exact(one));
      show();
    } catch (error) {
      if (!signal.aborted) fill(offers, errorBox(error));
    }
  }

  function show() {
    const offer = ({ task, objects }) =>
      button(["+ ", task, " ", el("small", {}, objects.toLocaleString("en"))], () => pick(task), {
        "aria-label": `Add ${task}`,
        title: `${count(objects, "object")} can do this`,
      });
    const why = input.value
      ? "No task matches."
      : "This graph has no tasks. Import it with --task or --accuracy.";
    const none = found?.length === 0 && el("p", { class: "quiet" }, why);
    fill(offers, unpicked().slice(0, OFFERED).map(offer), none);
  }

  onChange(show);
  searching = search();
  return [input, chips("tasks", input), offers];
}

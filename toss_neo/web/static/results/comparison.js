// Pin a plan, and see each later one beside it. A repair stands beside what it repairs.

import { ask, askAgain, question } from "../question/question.js";
import { button, el, table } from "../shared/dom.js";
import { objectButton } from "./members.js";

const KEY = "toss-pinned";
let pinned = null;
try {
  pinned = JSON.parse(sessionStorage.getItem(KEY));
} catch {
  // Without storage, a pin lasts as long as the page.
}

/** The key of the answer that the question's own is to be compared with. */
export const beside = () => (question.repair ? question.before : pinned?.key);

function pin(view) {
  pinned = view && { key: view.key, form: view.form };
  try {
    sessionStorage.setItem(KEY, JSON.stringify(pinned));
  } catch {
    // As above.
  }
}

export function pinButton(view) {
  const toggle = () => {
    pin(pinned?.key === view.key ? null : view);
    pressed.ariaPressed = String(Boolean(pinned));
    note.textContent = pinned ? "Pinned. Change the question to compare." : "";
  };
  const pressed = button("Pin to compare", toggle, {
    "aria-pressed": String(pinned?.key === view.key),
  });
  const note = el("span", { class: "quiet", role: "status" });
  return [pressed, note];
}

/** What the earlier plan is called, and the buttons that go with it. */
export function earlierPlan() {
  if (question.group !== null) return { title: "saved" };
  if (question.repair || !pinned) return { title: "before" };
  const unpin = () => {
    pin(null);
    askAgain();
  };
  const link = (label, onclick) => button(label, onclick, { class: "link" });
  const actions = [link("Go back to it", () => ask(pinned.form)), link("Unpin", unpin)];
  return { title: "pinned", actions };
}

export function comparisonBox({ comparison, marks }, { title, actions }) {
  if (!comparison) return actions && el("p", { class: "quiet" }, "A plan is pinned.", actions);
  const { leaves, joins, rows, weak_points: weak } = comparison;
  const side = (heading, some) =>
    el(
      "div",
      { role: "group", "aria-label": heading },
      el("h4", {}, heading),
      some.length ? some.map((one) => objectButton(one)) : el("p", { class: "quiet" }, "nobody"),
    );
  return el(
    "section",
    { class: "comparison", "aria-label": "Comparison" },
    el("div", { class: "spread" }, el("h3", {}, "What changes"), el("span", {}, actions)),
    rows.length && table(["figure", title, "now", "change"], rows),
    el(
      "div",
      { class: "sides" },
      side("Leaves", leaves),
      side(
        "Joins",
        marks.filter(({ id }) => joins.includes(id)).map((one) => ({ ...one, joins: true })),
      ),
    ),
    weak.map((sentence) => el("p", { class: "quiet" }, sentence)),
  );
}

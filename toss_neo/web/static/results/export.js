// Take an answer elsewhere: its question as a command and as Python, and its rows as CSV.

import { button, byId, el, fill } from "../shared/dom.js";

export function showExport(view) {
  if (!view) {
    return fill(byId("export"), el("p", { class: "quiet" }, "There is no answer to export yet."));
  }
  fill(
    byId("export"),
    snippet("Command line", "command", view.command),
    snippet("Python", "python", view.python),
    el("h3", {}, "The result"),
    button("Download CSV", () => download(view.csv), { disabled: !view.columns.length }),
  );
}

function snippet(title, id, text) {
  const code = el("pre", { id, tabindex: 0 }, text);
  const copy = async ({ currentTarget: pressed }) => {
    getSelection().selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(text);
      pressed.textContent = "Copied";
    } catch {
      pressed.textContent = "Press Ctrl-C"; // A browser offers no clipboard to plain HTTP from afar.
    }
  };
  const copying = button("Copy", copy, { class: "link", "aria-label": `Copy as ${title}` });
  return [el("div", { class: "spread" }, el("h3", {}, title), copying), code];
}

function download(csv) {
  const href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
  el("a", { href, download: "group.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

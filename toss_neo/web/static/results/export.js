// Take an answer elsewhere: as a report, as GeoJSON or CSV, and as a command or as Python.

import { get } from "../shared/api.js";
import { button, byId, el, errorBox, fill } from "../shared/dom.js";

export function showExport(view) {
  const panel = byId("export");
  if (!view) return fill(panel, el("p", { class: "quiet" }, "There is no answer to export yet."));
  const refusal = el("div");
  const offer = (label, name, read, disabled = !view.columns.length) => {
    const onclick = async () => {
      try {
        download(name, await read());
        fill(refusal);
      } catch (error) {
        fill(refusal, errorBox(error));
      }
    };
    return button(label, onclick, { disabled });
  };
  const fetched = (path) => async () => (await get(path, { key: view.key })).text;
  fill(
    panel,
    el("h3", {}, "For a crew"),
    el(
      "div",
      { class: "actions" },
      button("Print", () => print()),
      offer("Download the report", "plan.html", fetched("report"), false),
    ),
    el("h3", {}, "For a GIS or a spreadsheet"),
    el(
      "div",
      { class: "actions" },
      offer("Download GeoJSON", "plan.geojson", fetched("geojson")),
      offer("Download CSV", "group.csv", () => view.csv),
    ),
    refusal,
    snippet("Command line", "command", view.command),
    snippet("Python", "python", view.python),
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

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

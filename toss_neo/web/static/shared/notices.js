// What takes the place of the whole page while there is nothing to plan on.

import { setToken } from "./api.js";
import { byId, el, errorBox, fill } from "./dom.js";

const main = document.querySelector("main");
let shown = null;

export function hideNotice() {
  [shown, byId("notice").hidden, main.hidden] = [null, true, false];
}

export function showEmpty() {
  const step = (text, command) => [el("p", {}, text), el("pre", {}, command)];
  show("empty", [
    el("h2", {}, "The database is empty"),
    step(
      "To try it out, import 65 weather stations near Denver, with synthetic prices:",
      "toss import demo --prices",
    ),
    step(
      "Or import your own tables of objects, links and accuracies:",
      "toss import tables FOLDER",
    ),
    step("This lists the other kinds of file that it reads:", "toss import --help"),
    el("p", { class: "quiet" }, "This page goes on by itself when the import is done."),
  ]);
}

export function showFault(error) {
  const waiting = el("p", { class: "quiet" }, "The page keeps trying.");
  show(error.message, [el("h2", {}, "The graph cannot be read"), errorBox(error), waiting]);
}

export function askForToken() {
  const input = el("input", {
    type: "password",
    "aria-label": "Token",
    autocomplete: "off",
    required: true,
  });
  const onsubmit = (event) => {
    event.preventDefault();
    setToken(input.value.replace(/^.*#token=/, ""));
    location.reload();
  };
  show("token", [
    el("h2", {}, "This server needs its token"),
    el(
      "p",
      {},
      "Paste the address that ",
      el("code", {}, "toss serve"),
      " printed, or the value of ",
      el("code", {}, "TOSS_TOKEN"),
      ". Without that variable, each start makes a new token.",
    ),
    el(
      "form",
      { class: "inline", onsubmit },
      input,
      el("button", { class: "primary" }, "Continue"),
    ),
  ]);
  input.focus();
}

function show(name, parts) {
  if (shown === name) return; // Building it again would lose what is being typed or selected.
  fill(byId("notice"), parts);
  [shown, byId("notice").hidden, main.hidden] = [name, false, true];
}

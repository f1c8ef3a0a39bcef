// Ask the question over a range of one of its numbers, to see what more of it buys.

import { newest, search } from "../shared/api.js";
import { progressBox, symbol, verdict, warnings } from "./answer.js";
import { button, byId, el, errorBox, fill, rounded } from "../shared/dom.js";
import { plot } from "./plot.js";
import { ask, onChange, question, texts } from "../question/question.js";
import { selectTab } from "./tabs.js";

// Multiples of the question's own value that are worth trying.
const WIDE = [0.5, 0.75, 1, 1.25, 1.5, 2];
const CLOSE = [0.8, 0.9, 1, 1.1, 1.2];
const STATUSES = {
  optimal: "proven best",
  feasible: "not proven",
  relaxed: "breaks a rule",
  infeasible: "no group",
  unknown: "none found",
};

export function startSweep() {
  const next = newest();
  const outcome = el("div");
  const values = el("input", { "aria-label": "Values", required: true, autocomplete: "off" });
  const suggest = () => (values.value = parameters().get(parameter.value));
  const parameter = el("select", { "aria-label": "What to vary", onchange: suggest });

  async function onsubmit(event) {
    event.preventDefault();
    const signal = next();
    const body = { form: question.form, vary: `${parameter.value}=${values.value}` };
    fill(outcome, verdict("running", "Searching…"));
    try {
      const swept = await search("sweep", body, signal, (progress) =>
        fill(outcome, progressBox(progress)),
      );
      fill(outcome, warnings(swept.warnings), plot(swept), table(swept));
    } catch (error) {
      if (!signal.aborted) fill(outcome, errorBox(error));
    }
  }

  onChange(() => {
    next();
    fill(outcome);
    const [chosen, offered] = [parameter.value, parameters()];
    fill(
      parameter,
      [...offered.keys()].map((value) => el("option", { value }, value.replace(":", " "))),
    );
    if (offered.has(chosen)) parameter.value = chosen;
    else suggest();
  });
  fill(
    byId("sweep"),
    el(
      "p",
      { class: "quiet" },
      "See what one more member, hop or kilometre buys. Write values as 3,5,8 or 1..4, or with a step as 500..1500:100.",
    ),
    el(
      "form",
      { class: "inline", onsubmit },
      parameter,
      values,
      el("button", { class: "primary" }, "Run"),
    ),
    outcome,
  );
}

/** What this question can vary, each with some values worth trying. */
function parameters() {
  const about = (text, shares = WIDE) =>
    shares.map((share) => rounded(parseFloat(text) * share || share, 3)).join(",");
  const named = (option) =>
    texts(option)
      .map((text) => /^(.+?)\s*[<>]?=(.*)$/.exec(text))
      .filter(Boolean);
  const sizes = (texts("size").at(-1) ?? "5").split("..").map((text) => parseInt(text) || 5);
  return new Map([
    ["size", `${sizes.length > 1 ? sizes[0] : Math.max(sizes[0] - 2, 1)}..${sizes.at(-1) + 3}`],
    ["hops", "1..4"],
    ...named("total").map(([, key, limit]) => [`total:${key}`, about(limit)]),
    ...["link_where", "where", "relay_where"].flatMap((option) =>
      texts(option)
        .map((text) => /^(.+?)\s*[<>]=?\s*(-?[\d.]+)$/.exec(text))
        .filter(Boolean)
        .map(([, key, limit]) => [`${option}:${key}`, about(limit, CLOSE)]),
    ),
    ...texts("near").map((near) => ["radius", about(near.split(",")[2])]),
    ...texts("apart").map((apart) => ["apart", about(apart)]),
    ...texts("reach_hops").map(() => ["reach_hops", "1..4"]),
    ...["need", "per"].flatMap((option) =>
      named(option).map(([, key]) => [`${option}:${key}`, "1..4"]),
    ),
    ["tau", "0..0.9:0.1"],
    ["degree", "0..3"],
    ["survive", "0..2"],
  ]);
}

function table({ parameter, rows }) {
  const costs = rows.some(({ cost }) => cost);
  const use = (form) => () => {
    selectTab("answer", { focus: true });
    ask(form);
  };
  const row = ({ value, status, objective, gain, cost, form }) =>
    el(
      "tr",
      {},
      el(
        "th",
        { scope: "row" },
        button(`${value}`, use(form), { class: "link", title: "Ask with this value" }),
      ),
      el("td", { class: "words" }, symbol(status), STATUSES[status]),
      [objective === null ? "" : `${rounded(objective, 6)}`, gain, ...(costs ? [cost] : [])].map(
        (text) => el("td", {}, text),
      ),
    );
  const titles = [parameter.replace(":", " "), "", "objective", "gain", ...(costs ? ["cost"] : [])];
  const head = el(
    "thead",
    {},
    el(
      "tr",
      {},
      titles.map((title) => el("th", { scope: "col" }, title)),
    ),
  );
  return el("table", {}, head, el("tbody", {}, rows.map(row)));
}

// The form, built from the server's list of options. One that is not named here still appears.

import { get } from "../shared/api.js";
import { onGraph } from "../shared/graph.js";
import { CONTROLS } from "./controls.js";
import { byId, el, fill } from "../shared/dom.js";
import { ask, onChange, texts } from "./question.js";
import { taskPicker } from "./tasks.js";
import { circleControl, sitesControl } from "./watch.js";

const WATCHED = ["area", "sites", "site_weight", "range"];
const OWN_CONTROLS = {
  tasks: taskPicker,
  area: circleControl,
  near: circleControl,
  sites: sitesControl,
};
const LABELS = {
  area: "A circle",
  sites: "A polygon or sites",
  site_weight: "Column of weights",
  range: "Each member's range",
  near: "Members near",
  size: "Members",
  hops: "Hops apart",
  total: "Budget or total",
  cover: "Every task is served",
  degree: "Neighbours each",
  tau: "Least accuracy",
  allow_idle: "Allow idle members",
  link_where: "Links where",
  relay_where: "Relays where",
  per: "At most per",
  top: "Groups to give",
  budget: "Steps for rass",
};
const HINTS = {
  range: "km, or a property",
  site_weight: "all count the same",
  size: "5 or 3..8",
  hops: "any",
  total: "900 or price<=900",
};

const numeric = (one) => one.of === "objects" && one.numeric;
const comparisons = (of) => (one) => {
  if (one.of !== of) return [];
  return one.numeric ? `${one.property}>=` : one.examples.map((text) => `${one.property}=${text}`);
};
// What to offer for an option, given one of the graph's properties.
const OFFERS = {
  total: (one) => (numeric(one) ? `${one.property}<=` : []),
  range: (one) => (numeric(one) ? one.property : []),
  cheapest: (one) => (numeric(one) ? one.property : []),
  per: (one) => (one.of === "objects" && !one.numeric ? `${one.property}=1` : []),
  show: (one) => (one.of === "objects" ? one.property : []),
  where: comparisons("objects"),
  reach: comparisons("objects"),
  relay_where: comparisons("objects"),
  link_where: comparisons("links"),
};

/** Open and mark the field that the question needs next, and return it. With none, mark none. */
export function markMissing(name) {
  const fields = [...byId("form").querySelectorAll(".field")];
  for (const field of fields) field.classList.toggle("missing", field.dataset.option === name);
  const field = fields.find(({ dataset }) => dataset.option === name);
  field?.closest("details")?.toggleAttribute("open", true);
  return field && {
    label: labelOf(name),
    help: byId(`help-${name}`).textContent,
    focus: () => byId(`option-${name}`).focus(),
  };
}

const labelOf = (name) =>
  LABELS[name] ?? name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");

export function buildForm(setup) {
  const row = (field) => rowOf(field, setup);
  const named = (name) => setup.fields.find((field) => field.name === name);
  const fields = setup.fields.filter(({ name }) => !WATCHED.includes(name));
  const others = fields.filter((field) => !field.common);
  const titles = [...new Set(others.map((field) => field.section))];
  fill(
    byId("form"),
    el(
      "fieldset",
      { class: "common watched" },
      el("legend", {}, "What should be watched?"),
      WATCHED.map(named).map(row),
    ),
    el("div", { class: "common" }, fields.filter((field) => field.common).map(row)),
    titles.map((title) => section(title, others.filter((field) => field.section === title), row)),
  );
  byId("clear").addEventListener("click", () => ask());
  const readProperties = () => void get("properties").then(offer, () => {}); // They only help.
  onGraph(readProperties);
  readProperties();
}

function section(title, fields, row) {
  const badge = el("span", { class: "badge" });
  const details = el("details", {}, el("summary", {}, title, badge), fields.map(row));
  onChange(() => {
    const used = fields.filter((field) => texts(field.name).length);
    badge.textContent = used.map((field) => field.flag.slice(2)).join(", ");
  });
  return details;
}

function rowOf(field, setup) {
  const { name } = field;
  const id = `option-${name}`;
  const control = (OWN_CONTROLS[name] ?? CONTROLS[field.control])(field, {
    id,
    placeholder: HINTS[name] ??
      field.default ??
      /such as '(.+?)'/.exec(field.help)?.[1] ??
      field.metavar?.toLowerCase(),
    list: name in OFFERS && `offers-${name}`,
    "aria-describedby": `help-${name}`,
  }, setup);
  const flag = el("code", { "aria-hidden": "true" }, field.flag);
  const heading = el("label", { for: id, title: field.help }, labelOf(name), flag);
  onChange(() => heading.parentNode.classList.toggle("used", texts(name).length > 0));
  return el(
    "div",
    { class: `field ${field.control}`, "data-option": name },
    field.control === "switch" ? [control, heading] : [heading, control],
    el("p", { class: "help", id: `help-${name}` }, field.help),
    name in OFFERS && el("datalist", { id: `offers-${name}` }),
  );
}

function offer(properties) {
  for (const [name, textsFor] of Object.entries(OFFERS)) {
    const options = properties.flatMap(textsFor).map((value) => el("option", { value }));
    fill(byId(`offers-${name}`), options);
  }
}

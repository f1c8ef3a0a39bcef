// The form, built from the server's list of options. One that is not named here still appears.

import { get } from "../shared/api.js";
import { onGraph } from "../shared/graph.js";
import { CONTROLS, textBox } from "./controls.js";
import { button, byId, el, fill } from "../shared/dom.js";
import { ask, change, onChange, texts } from "./question.js";
import { taskPicker } from "./tasks.js";

const LABELS = {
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
const HINTS = { size: "5 or 3..8", hops: "any", total: "900 or price<=900" };

const numeric = (one) => one.of === "objects" && one.numeric;
const comparisons = (of) => (one) => {
  if (one.of !== of) return [];
  return one.numeric ? `${one.property}>=` : one.examples.map((text) => `${one.property}=${text}`);
};
// What to offer for an option, given one of the graph's properties.
const OFFERS = {
  total: (one) => (numeric(one) ? `${one.property}<=` : []),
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

export function buildForm(fields) {
  const common = fields.filter((field) => field.common);
  const others = fields.filter((field) => !common.includes(field));
  const titles = [...new Set(others.map((field) => field.section))];
  fill(
    byId("form"),
    el("div", { class: "common" }, common.map(row)),
    titles.map((title) =>
      section(
        title,
        others.filter((field) => field.section === title),
      ),
    ),
  );
  byId("clear").addEventListener("click", () => ask());
  const readProperties = () => void get("properties").then(offer, () => {}); // They only help.
  onGraph(readProperties);
  readProperties();
}

function section(title, fields) {
  const badge = el("span", { class: "badge" });
  const details = el("details", {}, el("summary", {}, title, badge), fields.map(row));
  onChange(() => {
    const used = fields.filter((field) => texts(field.name).length);
    badge.textContent = used.map((field) => field.flag.slice(2)).join(", ");
  });
  return details;
}

function row(field) {
  const { name } = field;
  const id = `option-${name}`;
  const control = ({ tasks: taskPicker, near: place }[name] ?? CONTROLS[field.control])(field, {
    id,
    placeholder:
      HINTS[name] ??
      field.default ??
      /such as '(.+?)'/.exec(field.help)?.[1] ??
      field.metavar?.toLowerCase(),
    list: name in OFFERS && `offers-${name}`,
    "aria-describedby": `help-${name}`,
  });
  const flag = el("code", { "aria-hidden": "true" }, field.flag);
  const heading = el("label", { for: id, title: field.help }, labelOf(name), flag);
  return el(
    "div",
    { class: `field ${field.control}`, "data-option": name },
    field.control === "switch" ? [control, heading] : [heading, control],
    el("p", { class: "help", id: `help-${name}` }, field.help),
    name in OFFERS && el("datalist", { id: `offers-${name}` }),
  );
}

/** `near` in two boxes, since the place comes from a click and the radius is typed. */
function place(_, attributes) {
  const { space } = document.body.dataset;
  const parts = () => texts("near").at(-1)?.split(",") ?? [];
  const commit = () => {
    const [at, far] = [where.value.trim(), radius.value.trim() || "10"];
    const whole = at.split(",").length > 2 ? at : `${at},${far}`;
    change({ near: at ? [whole] : [] });
  };
  const where = textBox(
    {
      ...attributes,
      placeholder: space === "layout" ? "No positions" : "Click the map",
    },
    () => parts().slice(0, -1).join(","),
    commit,
  );
  const radius = textBox(
    { id: "radius", placeholder: "radius", "aria-label": "Radius", inputmode: "decimal" },
    () => parts().at(-1) ?? radius.value,
    commit,
  );
  const clear = button("×", () => change({ near: [] }), { "aria-label": "Remove the place" });
  onChange(() => (clear.disabled = !parts().length));
  return el("div", { class: "place" }, where, radius, space === "earth" && "km", clear);
}

function offer(properties) {
  for (const [name, textsFor] of Object.entries(OFFERS)) {
    const options = properties.flatMap(textsFor).map((value) => el("option", { value }));
    fill(byId(`offers-${name}`), options);
  }
}

// What should be watched: a circle or a polygon drawn on the map, or a file of sites.

import { update } from "../map/scene.js";
import { drawCircle, drawPolygon } from "../map/tools.js";
import { newest, post, upload } from "../shared/api.js";
import { button, byId, el, errorBox, fill } from "../shared/dom.js";
import { CONTROLS } from "./controls.js";
import { askAgain, change, onChange, texts } from "./question.js";

const SHAPED = ["near", "area", "sites", "site_weight"];
const next = newest();

/** The control of `area` or `near`: its text, and a button to draw it. */
export function circleControl(field, attributes) {
  const draw = button("Draw", () => drawCircle(field.name), {
    "aria-label": `Draw the circle of ${field.flag}`,
  });
  return el("div", { class: "place" }, CONTROLS.text(field, attributes), draw);
}

/** The control of `sites`. A file can also be dropped anywhere on the page. */
export function sitesControl(_, attributes, { max_file_bytes: most }) {
  const [held, refusal] = [el("div"), el("div")];
  async function read(file) {
    if (!file) return;
    fill(refusal, el("p", { class: "quiet" }, `Reading ${file.name}…`));
    try {
      if (file.size > most) throw new Error(`${file.name} is over the limit of ${limit}.`);
      const { text } = await upload("sites", file);
      fill(refusal);
      // The address may name this very file, from before the server was started again.
      if (!change({ sites: [text], area: [], site_weight: [] })) askAgain();
    } catch (error) {
      fill(refusal, errorBox(error));
    }
    picker.value = "";
  }
  const limit = `${most / 2 ** 20} MiB`;
  const picker = el("input", { type: "file", hidden: true, onchange: () => read(picker.files[0]) });
  const choose = button("Choose a file", () => picker.click(), {
    id: attributes.id,
    "aria-label": "Choose a file of sites",
  });
  acceptDrops(read);
  followShapes((shapes) => fill(held, chip(shapes, choose)));
  return [
    el("div", { class: "ways" }, button("Draw a polygon", drawPolygon), choose, picker),
    held,
    refusal,
    el("p", { class: "quiet hint" }, `Or drop a table or GeoJSON of up to ${limit} on the page.`),
  ];
}

function chip({ label, warnings }, successor) {
  const drop = () => {
    successor.focus();
    change({ sites: [], site_weight: [] });
  };
  const remove = button("×", drop, { "aria-label": "Remove the sites" });
  return [
    label && el("ul", { class: "chips" }, el("li", {}, el("span", {}, label), remove)),
    warnings.map((text) => el("p", { class: "warning" }, text)),
  ];
}

/** Have the server read the question's places whenever they change, and put them on the map. */
function followShapes(show) {
  let known = null;
  onChange(async () => {
    const form = Object.fromEntries(SHAPED.map((name) => [name, texts(name)]));
    if (known === JSON.stringify(form)) return next();
    const signal = next();
    known = null;
    const shapes = await post("shapes", { form }, signal).then((got) => got.json()).catch(() => {});
    if (!shapes || signal.aborted) return;
    if (shapes.read) known = JSON.stringify(form);
    byId("form").classList.toggle("has-file", shapes.file);
    show(shapes);
    update({ shapes });
  });
}

function acceptDrops(read) {
  const on = (type, listener) =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byId("map").classList.toggle("dropping", type === "dragover");
      listener?.(event.dataTransfer.files[0]);
    });
  on("dragover");
  on("dragleave");
  on("drop", read);
}

// Build elements. Strings only ever become text nodes, so nothing from the graph is read as markup.

export const byId = (id) => document.getElementById(id);

/** An HTML element. An attribute that begins with "on" is a listener. */
export const el = (tag, attributes, ...children) =>
  furnish(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (label, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, label);

/** Replace an element's children. Lists are flattened, and null, false and "" are left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

/** A table whose first cells head their rows. `foot` is a last row, such as one of totals. */
export function table(titles, rows, { foot, ...attributes } = {}) {
  const row = ([head, ...cells]) =>
    el("tr", {}, el("th", { scope: "row" }, head), cells.map((cell) => el("td", {}, cell)));
  return el(
    "table",
    attributes,
    el("thead", {}, el("tr", {}, titles.map((title) => el("th", { scope: "col" }, title)))),
    el("tbody", {}, rows.map(row)),
    foot && el("tfoot", {}, row(foot)),
  );
}

export const errorBox = (error) => el("p", { class: "error", role: "alert" }, error.message);

export const count = (number, noun) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** A number with so many significant digits, and no trailing zeros. */
export const rounded = (number, digits) => Number(number.toPrecision(digits));

/** The largest of 1, 2, 5, 10, 20... that is at most `most`. */
export function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return rounded(power * ([5, 2].find((factor) => factor * power <= most) ?? 1), 1);
}

function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (![false, null, undefined].includes(value)) element.setAttribute(name, value);
  }
  return fill(element, children);
}

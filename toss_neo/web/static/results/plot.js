// A sweep's curve. The table under it holds the same figures, and serves the keyboard.

import { rounded, roundStep, svg } from "../shared/dom.js";

const [WIDTH, HEIGHT] = [440, 240];
const [LEFT, RIGHT, TOP, BOTTOM] = [44, 424, 26, 196];

/** It plots the share that is covered, if the question is about that, and else the objective. */
export function plot({ parameter, rows }, { isAsked, choose }) {
  const shares = rows.some(({ share }) => share !== null);
  const measure = shares ? "% covered" : "objective";
  const height = (row) => (shares ? row.share * 100 : row.objective ?? 0);
  const sorted = rows.toSorted((one, other) => one.value - other.value);
  const [first, last] = [sorted[0].value, sorted.at(-1).value];
  const top = (row) => (row.status === "feasible" && !shares ? row.upper_bound : height(row));
  const most = Math.max(...rows.map(top)) || 1;
  const step = roundStep(most / 2.5);
  const ticks = Array.from(
    { length: Math.ceil(most / step) + 1 },
    (_, at) => rounded(at * step, 6),
  );
  const x = (value) =>
    LEFT + 12 + (RIGHT - LEFT - 24) * (last > first ? (value - first) / (last - first) : 0.5);
  const y = (value) => BOTTOM - ((BOTTOM - TOP) * value) / ticks.at(-1);

  const sign = (row) => {
    if (row.status === "infeasible") return svg("path", { d: "M-4 -4l8 8m0 -8l-8 8" });
    if (row.objective === null) return svg("text", { y: -3 }, "?");
    const toBound = svg("path", { class: "bound", d: `M0 0V${y(top(row)) - y(height(row))}` });
    return [toBound, svg("circle", { r: 4 })];
  };
  const point = (row) =>
    svg(
      "g",
      {
        transform: `translate(${x(row.value)} ${y(height(row))})`,
        class: `${row.status} ${isAsked(row) ? "asked" : ""}`,
        onclick: () => choose(row),
      },
      svg("circle", { class: "target", r: 11 }),
      sign(row),
    );
  let labelled = -Infinity;
  const label = ({ value }) => {
    if (x(value) - labelled < 12 + 7 * `${value}`.length) return null;
    labelled = x(value);
    return svg("text", { x: labelled, y: BOTTOM + 18 }, `${value}`);
  };
  const pen = (at) => (at && sorted[at - 1].objective !== null ? "L" : "M");
  const line = sorted.map((row, at) =>
    row.objective === null ? "" : `${pen(at)}${x(row.value)} ${y(height(row))}`
  );
  const name = parameter.replace(":", " ");
  return svg(
    "svg",
    {
      class: "plot",
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `The ${measure} over ${name}`,
    },
    ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${LEFT} ${y(tick)}H${RIGHT}` }),
      svg("text", { class: "tick", x: LEFT - 8, y: y(tick) + 4 }, `${tick}`),
    ]),
    svg("text", { x: LEFT - 8, y: 12 }, measure),
    svg("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 6 }, name),
    sorted.map(label),
    svg("path", { class: "line", d: line.join("") }),
    sorted.map(point),
  );
}

// What is watched: the value at each site, and each member's range.
// A value is a shade, and a gap is hatched or crossed, so that the two differ without colour.

import { circle } from "../geography.js";
import { camera, pointAt, scene } from "../scene.js";
import { shownMarks } from "./marks.js";

const FADED = 0.3;
const SHADES = 6;
const MANY = 600;
const SEAM = 0.5; // Cells overlap by so many pixels, or hairlines would show between them.
let known = {};

/** Each site's point and state. They are worked out once, and not at each painting. */
function sites() {
  const { network, plan: { coverage }, shapes, task, pointed } = scene;
  const from = [network, coverage ?? shapes, task, pointed];
  if (from.some((one, at) => one !== known.from?.[at])) {
    const points = (coverage ?? shapes).sites.map(pointAt);
    const grid = coverage ? points.slice(coverage.points) : [];
    known = {
      from,
      points,
      cell: cellSize(grid),
      ...(coverage && states(coverage, task, pointed)),
    };
  }
  return known;
}

/** For each site: its `shade`, the share of the tasks that are `missed` there, and if it is `hit`. */
function states({ tasks, sites: { length }, values, losses }, task, pointed) {
  const [left, loss] = [[...values], Object.hasOwn(losses, pointed) && losses[pointed]];
  if (loss) loss.demands.forEach((demand, at) => (left[demand] = loss.left[at]));
  const starts = tasks.map((_, at) => at * length).filter((_, at) =>
    [null, tasks[at].task].includes(task)
  );
  const most = values.reduce((one, other) => Math.max(one, other), 1);
  const each = (measure) =>
    Array.from(
      { length },
      (_, site) => starts.reduce((sum, start) => sum + measure(start + site), 0) / starts.length,
    );
  return {
    shade: each((demand) => left[demand] / most).map((mean) => Math.ceil(mean * SHADES)),
    missed: each((demand) => !left[demand]),
    hit: loss && each((demand) => left[demand] < values[demand]),
  };
}

/** The usual step from one site of a grid to the next. */
function cellSize(grid) {
  const steps = grid.slice(1).map(({ x, y }, at) => Math.hypot(x - grid[at].x, y - grid[at].y));
  return Float64Array.from(steps).sort()[Math.floor(steps.length / 4)] ?? 0;
}

export function paintSites(pen, sheet) {
  if (!scene.network.positioned) return;
  const { points, cell, shade, missed, hit } = sites();
  const pixels = points.map(sheet.at);
  const seen = [...points.keys()].filter((site) =>
    !sheet.beyond(pixels[site], cell * camera.scale)
  );
  const dot = Math.max(2.6, Math.min(110 / Math.sqrt(seen.length), 6));
  const inGrid = (site) => cell && site >= scene.plan.coverage.points;
  const trace = (some, shape) => {
    pen.beginPath();
    for (const site of some) {
      shape(pixels[site], inGrid(site) ? (cell * camera.scale) / 2 : dot, site);
    }
  };
  const spot = ({ x, y }, half, site) => {
    if (inGrid(site)) return pen.rect(x - half, y - half, 2 * half + SEAM, 2 * half + SEAM);
    pen.moveTo(x + half, y);
    pen.arc(x, y, half, 0, 2 * Math.PI);
  };
  const cross = ({ x, y }, half, site) => {
    for (const side of missed[site] < 1 ? [1] : [1, -1]) {
      pen.moveTo(x - half, y + side * half);
      pen.lineTo(x + half, y - side * half);
    }
  };

  Object.assign(pen, { fillStyle: sheet.colour("watched"), strokeStyle: sheet.colour("quiet") });
  if (!shade) {
    trace(seen, spot);
    return pen.stroke();
  }
  for (const faded of [true, false]) {
    const some = seen.filter((site) => faded === Boolean(scene.tentative || (hit && !hit[site])));
    const strength = faded ? FADED : 1;
    for (let level = 1; level <= SHADES; level++) {
      const alike = some.filter((site) => shade[site] === level);
      pen.globalAlpha = strength * (0.06 + (0.5 * level) / SHADES);
      trace(alike, spot);
      pen.fill();
      trace(alike.filter((site) => !inGrid(site)), spot); // A small dot needs a deeper shade.
      pen.fill();
    }
    Object.assign(pen, { globalAlpha: 0.85 * strength, strokeStyle: sheet.colour("gap") });
    // Thousands of lines are drawn quickly only if none is wider than a pixel of the screen.
    pen.lineWidth = seen.length > MANY ? sheet.hairline : 1.4;
    trace(some.filter((site) => missed[site]), cross);
    pen.stroke();
  }
}

export function paintRanges(pen, { at, colour }) {
  const { network, pointed, tentative } = scene;
  if (!network.positioned || tentative) return;
  for (const { id, position, range, part } of shownMarks()) {
    if (!position || !range) continue;
    pen.strokeStyle = colour(part === "leaver" ? "ink" : "accent");
    pen.setLineDash(part === "leaver" ? [6, 5] : []);
    pen.globalAlpha = pointed === null || id === pointed ? 0.9 : FADED;
    pen.lineWidth = id === pointed ? 2.5 : 1;
    pen.beginPath();
    for (const { x, y } of circle(network, [...position, range]).outline.map(at)) pen.lineTo(x, y);
    pen.closePath();
    pen.stroke();
  }
}

/** The name of the site at a pixel and its value for each task, if a site is there. */
export function describeSite(pixel) {
  if (!scene.network.positioned) return "";
  const [{ points, cell }, { coverage }] = [sites(), scene.plan];
  const { x, y } = camera.toDrawing(pixel);
  let [site, reach] = [-1, Math.max(cell / 2, 7 / camera.scale)];
  points.forEach((point, at) => {
    const distance = Math.max(Math.abs(point.x - x), Math.abs(point.y - y));
    if (distance < reach) [site, reach] = [at, distance];
  });
  if (site < 0) return "";
  const value = ({ task }, at) =>
    `${task}: ${coverage.values[at * points.length + site] || "unwatched"}`;
  const lines = coverage?.tasks.slice(0, 8).map(value) ?? [];
  return [(coverage ?? scene.shapes).names[site], ...lines].filter(Boolean).join("\n");
}

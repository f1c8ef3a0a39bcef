// Draw a circle or a polygon into the question, and move or resize a circle that is there.
// Every step is a click, so that Enter on the map can make it too. A circle can also be dragged.

import { change } from "../question/question.js";
import { button, byId, el, fill, rounded } from "../shared/dom.js";
import { circle, unitAt } from "./geography.js";
import { camera, roundedPlace, scene, update } from "./scene.js";

const HANDLE_PIXELS = 11;
const NO_CIRCLE = { area: [], site_weight: [] };
const NO_SITES = { sites: [], site_weight: [] };
const bar = byId("drawing");

/** The tool in use, which takes the map's clicks, or null. */
export let tool = null;

/** Draw the circle of an option, `area` or `near`. */
export function drawCircle(name) {
  let centre = null;
  const sized = (pixel) => ({ [name]: circleThrough(centre, camera.toDrawing(pixel)) });
  begin("Drag from the centre to the edge, or click one and then the other.", {
    hover: (pixel) => centre && update({ draft: sized(pixel) }),
    pick(pixel) {
      if (centre && !isAt(centre, pixel)) return setCircles(sized(pixel), { drawn: true });
      centre = camera.toDrawing(pixel);
      update({ draft: sized(pixel) });
    },
    grab(pixel) {
      centre ??= camera.toDrawing(pixel);
      return { move: this.hover, drop: this.pick };
    },
  });
}

export function drawPolygon() {
  const corners = [];
  const ring = (points) => points.map((point) => roundedPlace(point, { wrap: false }));
  const finish = () => {
    const places = ring([...corners, corners[0]]);
    const pairs = scene.network.space === "earth" ? places.map((one) => one.toReversed()) : places;
    end();
    change({ sites: [JSON.stringify([{ type: "Polygon", coordinates: [pairs] }])], ...NO_CIRCLE });
  };
  const done = button("Finish", finish, { class: "primary", disabled: true });
  begin("Click each corner, and then the first or the last again.", {
    hover: (pixel) => update({ draft: { corners: [...corners, camera.toDrawing(pixel)] } }),
    pick(pixel) {
      const again = [corners[0], corners.at(-1)].some((corner) => corner && isAt(corner, pixel));
      if (again) return done.disabled || finish();
      corners.push(camera.toDrawing(pixel));
      done.disabled = corners.length < 3;
      this.hover(pixel);
    },
  }, done);
}

/** Put circles into the question. An area that is newly `drawn` replaces any sites. */
export function setCircles(circles, { drawn = false } = {}) {
  const options = Object.entries(circles).map(([name, numbers]) => [name, [numbers.join(",")]]);
  end();
  update({ shapes: { ...scene.shapes, ...circles } });
  change({ ...Object.fromEntries(options), ...(drawn && circles.area ? NO_SITES : {}) });
}

/** The circles whose centre, or else whose edge's handle, is at a pixel. */
export function handleAt(pixel) {
  const shown = ["area", "near"].filter((name) => scene.shapes[name] && scene.network.positioned);
  const having = (handle) =>
    shown.filter((name) => isAt(handle(circle(scene.network, scene.shapes[name])), pixel));
  const [centres, edges] = [having(({ centre }) => centre), having(({ outline }) => outline[0])];
  return centres.length ? { names: centres } : edges.length && { names: [edges[0]], edge: true };
}

/** What a drag that begins at a pixel does, if it does not pan. */
export function grab(start) {
  if (tool) return tool.grab?.(start);
  const { names, edge } = handleAt(start) || {};
  const dragged = (pixel) => {
    const [point, { shapes, network }] = [camera.toDrawing(pixel), scene];
    const changed = (numbers) =>
      edge
        ? numbers.with(2, circleThrough(circle(network, numbers).centre, point)[2])
        : [...roundedPlace(point), numbers[2]];
    return Object.fromEntries(names.map((name) => [name, changed(shapes[name])]));
  };
  return names && {
    move: (pixel) => update({ draft: dragged(pixel) }),
    drop: (pixel) => setCircles(dragged(pixel)),
  };
}

function circleThrough(centre, edge) {
  const halfway = { x: centre.x, y: (centre.y + edge.y) / 2 };
  const length = Math.hypot(edge.x - centre.x, edge.y - centre.y);
  return [...roundedPlace(centre), rounded(length * unitAt(scene.network.space, halfway), 2)];
}

function isAt(point, pixel) {
  const { x, y } = camera.toScreen(point);
  return Math.hypot(x - pixel.x, y - pixel.y) < HANDLE_PIXELS;
}

function begin(how, chosen, ...buttons) {
  tool = chosen;
  fill(bar, el("p", {}, how), buttons, button("Cancel", end));
  update({ draft: {} });
  byId("map").scrollIntoView({ block: "nearest" });
  byId("surface").focus();
}

function end() {
  if (bar.contains(document.activeElement)) byId("surface").focus();
  tool = null;
  fill(bar);
  update({ draft: null });
}

addEventListener("keydown", ({ key }) => key === "Escape" && end());

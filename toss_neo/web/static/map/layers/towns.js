// The names of towns, and of the sites if they are few. The server has the towns, so they need no network.

import { get, newest } from "../../shared/api.js";
import { placeAt } from "../geography.js";
import { camera, onScene, pointAt, scene, update } from "../scene.js";
import { drawnMarks } from "./marks.js";
import { handles } from "./shapes.js";

const LINE_PIXELS = 14;
const SPACE_PIXELS = 10;
const MOST_NAMED_SITES = 100;
const FONT = {
  font: "600 11px system-ui, sans-serif",
  textAlign: "center",
  textBaseline: "middle",
  lineJoin: "round",
  lineWidth: 3,
};
const next = newest();

/** Keep the scene's towns those that are in view. */
export function followTowns() {
  const fetchTowns = async () => {
    if (scene.network.space !== "earth") return update({ towns: [] });
    const corners = [{ x: 0, y: 0 }, { x: camera.width, y: camera.height }];
    const [[north, west], [south, east]] = corners
      .map((pixel) => placeAt("earth", camera.toDrawing(pixel)));
    const across = camera.width / camera.scale < 360 ? { west, east } : { west: -180, east: 180 };
    const towns = await get("towns", { south, north, ...across }, next()).catch(() => null);
    if (towns) update({ towns });
  };
  camera.onRest(fetchTowns);
  onScene(["network"], fetchTowns);
}

function namedSites() {
  const { network, shapes: { sites, names } } = scene;
  if (!network.positioned || sites.length > MOST_NAMED_SITES) return [];
  return sites.map((position, at) => ({ name: names[at], position, steps: [-1, 1] }))
    .filter(({ name }) => name);
}

/** The largest come first. A name steps aside for a mark, and is left out for a larger town's. */
export function paintTowns(pen, { at, colour }) {
  const boxAround = ({ x, y }, across, down) => ({ x, y, across, down });
  const avoids = (boxes) => (box) =>
    boxes.every((other) =>
      Math.abs(box.x - other.x) > box.across + other.across ||
      Math.abs(box.y - other.y) > box.down + other.down
    );
  const marks = [
    ...drawnMarks().map(([, pixel]) => boxAround(pixel, 13, 13)),
    ...handles().map((point) => boxAround(at(point), 6, 6)),
  ];
  const names = [];
  Object.assign(pen, FONT, { strokeStyle: colour("ground"), fillStyle: colour("town") });
  for (const { name, position, steps = [0, -1, 1] } of [...namedSites(), ...scene.towns]) {
    const [{ x, y }, half] = [at(pointAt(position)), pen.measureText(name).width / 2];
    const box = steps
      .map((step) => boxAround({ x, y: y + step * LINE_PIXELS }, half, LINE_PIXELS / 2))
      .find(avoids(marks));
    if (!box || !avoids(names)(box)) continue;
    names.push(boxAround(box, half + SPACE_PIXELS, LINE_PIXELS / 2 + SPACE_PIXELS));
    pen.strokeText(name, box.x, box.y);
    pen.fillText(name, box.x, box.y);
  }
}

// A base map, which one switch turns on. The drawing is in the same projection as its tiles.
// Tiles are asked for only when the map rests, and only those in view, as tile servers require.

import { byId, el, fill } from "../../shared/dom.js";
import { camera, onScene, scene } from "../scene.js";

const TILE_PIXELS = 256;
const DEEPEST = 19;
const [holder, toggle] = [byId("tiles"), byId("base-map")];
let tiles = new Map();

export function startTiles({ name, tiles: template, host, credit, credit_link: href, on }) {
  const refresh = () => {
    const shown = toggle.checked && scene.network.space === "earth";
    const link = href && el("a", { href, target: "_blank", rel: "noopener" }, credit);
    fill(byId("tiles-credit"), shown && (link || credit));
    load(shown ? inView() : [], template);
  };
  byId("base-map-name").textContent = name;
  byId("base-map-note").textContent = `Sends ${host} your IP address and the area in view.`;
  toggle.checked = on;
  toggle.onchange = refresh;
  onScene(["network"], refresh);
  camera.onRest(refresh);
  camera.onMove(follow);
}

function inView() {
  const wanted = Math.round(Math.log2((camera.scale * 360) / TILE_PIXELS));
  const zoom = Math.max(0, Math.min(wanted, DEEPEST));
  const across = 2 ** zoom;
  const [first, last] = [{ x: 0, y: 0 }, { x: camera.width, y: camera.height }]
    .map((pixel) => camera.toDrawing(pixel));
  const span = (axis, least, most) => {
    const index = (point) => Math.floor(((point[axis] + 180) / 360) * across);
    const [from, to] = [Math.max(index(first), least), Math.min(index(last), most)];
    return Array.from({ length: to - from + 1 }, (_, at) => from + at);
  };
  const columns = span("x", -across, 2 * across);
  return span("y", 0, across - 1).flatMap((y) => columns.map((x) => ({ zoom, x, y })));
}

function load(wanted, template) {
  const before = tiles;
  tiles = new Map(wanted.map(({ zoom, x, y }) => {
    const [key, across] = [`${zoom}/${x}/${y}`, 2 ** zoom];
    const src = template.replace("{z}", zoom).replace("{x}", (x + across) % across)
      .replace("{y}", y);
    const image = before.get(key)?.image ?? el("img", { src, alt: "", onerror: failed });
    return [key, { image, x, y, side: 360 / across }];
  }));
  fill(holder, [...tiles.values()].map(({ image }) => image));
  follow();
}

function failed({ target }) {
  target.hidden = true;
  if (target.isConnected) fill(byId("tiles-credit"), "The base map cannot be loaded.");
}

function follow() {
  for (const { image, x, y, side } of tiles.values()) {
    const corner = camera.toScreen({ x: x * side - 180, y: y * side - 180 });
    const scale = (side * camera.scale + 0.5) / TILE_PIXELS;
    image.style.transform = `translate(${corner.x}px, ${corner.y}px) scale(${scale})`;
  }
}

// A base map, if the user named a tile server. The drawing is in the same projection as its tiles.

import { el } from "../../shared/dom.js";

const TILE_PIXELS = 256;
const DEEPEST = 19;

/** A function that covers the camera's view with tiles. */
export function tileLayer(holder, camera, template) {
  let images = new Map();
  return () => {
    const wanted = Math.round(Math.log2((camera.scale * 360) / TILE_PIXELS));
    const zoom = Math.max(0, Math.min(wanted, DEEPEST));
    const [across, side] = [2 ** zoom, 360 / 2 ** zoom];
    const index = (value) => Math.floor((value + 180) / side);
    const first = camera.toDrawing({ x: 0, y: 0 });
    const last = camera.toDrawing({ x: camera.width, y: camera.height });
    const shown = new Map();
    for (let y = Math.max(index(first.y), 0); y <= Math.min(index(last.y), across - 1); y++) {
      for (
        let x = Math.max(index(first.x), -across);
        x <= Math.min(index(last.x), 2 * across);
        x++
      ) {
        const key = `${zoom}/${x}/${y}`;
        const src = template
          .replace("{z}", zoom)
          .replace("{x}", (x + across) % across)
          .replace("{y}", y);
        const image = images.get(key) ?? holder.appendChild(el("img", { src, alt: "" }));
        const corner = camera.toScreen({ x: x * side - 180, y: y * side - 180 });
        image.style.transform = `translate(${corner.x}px, ${corner.y}px)`;
        image.style.width = `${side * camera.scale + 0.5}px`;
        shown.set(key, image);
      }
    }
    for (const [key, image] of images) if (!shown.has(key)) image.remove();
    images = shown;
  };
}

// The sites that are to be watched.

import { camera, pointAt, scene } from "../scene.js";

export function paintSites(pen, { at, beyond, colour }) {
  if (!scene.network.positioned) return;
  pen.strokeStyle = colour("ink");
  for (const pixel of scene.shapes.sites.map((site) => at(pointAt(site)))) {
    if (!beyond(pixel)) pen.strokeRect(pixel.x - 2, pixel.y - 2, 4, 4);
  }
}

/** The name of the site at a pixel, if there is one. */
export function describeSite(pixel) {
  const isThere = ({ x, y }) => Math.hypot(x - pixel.x, y - pixel.y) < 6;
  const { sites, names } = scene.shapes;
  return names[sites.findIndex((site) => isThere(camera.toScreen(pointAt(site))))];
}

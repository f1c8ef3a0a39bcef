// The canvas behind the group, on which the other layers paint.
// While the map moves, the last picture is only shifted and scaled, which costs the same for any
// number of links and sites. It is painted again when the map rests, or has moved far.

import { camera } from "../scene.js";

const OVERHANG = 0.25; // Of the map's size, painted beyond each edge.
const FAR_MS = 250;

export class Backdrop {
  #painted = null;
  #frame = 0;

  /** Each of the `painters` is called with the pen and the sheet. */
  constructor(canvas, painters) {
    Object.assign(this, { canvas, painters });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.repaint());
  }

  repaint() {
    this.#frame ||= requestAnimationFrame(() => this.#paint());
  }

  follow() {
    if (!this.#painted) return;
    const { corner, scale, time } = this.#painted;
    const { x, y } = camera.toScreen(corner);
    const ratio = camera.scale / scale;
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${ratio})`;
    const { width, height } = camera;
    const reach = ratio * (1 + 2 * OVERHANG);
    const bare = x > 0 || y > 0 || x + width * reach < width || y + height * reach < height;
    if ((bare || ratio > 2) && performance.now() - time > FAR_MS) this.repaint();
  }

  #paint() {
    const { canvas } = this;
    const [left, top] = [camera.width, camera.height].map((size) => Math.round(size * OVERHANG));
    const [width, height] = [camera.width + 2 * left, camera.height + 2 * top];
    const density = Math.min(devicePixelRatio, 2);
    const [across, down] = [width, height].map((size) => Math.round(size * density));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
    }
    canvas.style.width = `${width}px`;
    canvas.style.transform = `translate(${-left}px, ${-top}px)`;
    const [pen, style] = [canvas.getContext("2d"), getComputedStyle(canvas)];
    pen.reset();
    pen.setTransform(density, 0, 0, density, left * density, top * density);
    const sheet = {
      at: (point) => camera.toScreen(point),
      /** One bit for each side of the sheet that a pixel is beyond, by more than `by`. */
      beyond: ({ x, y }, by = 0) =>
        (x + by < -left) | ((x - by > width - left) << 1) |
        ((y + by < -top) << 2) | ((y - by > height - top) << 3),
      colour: (name) => style.getPropertyValue(`--${name}`),
      hairline: 1 / density,
    };
    for (const painter of this.painters) {
      pen.save();
      painter(pen, sheet);
      pen.restore();
    }
    const corner = camera.toDrawing({ x: -left, y: -top });
    this.#painted = { corner, scale: camera.scale, time: performance.now() };
    this.#frame = 0;
  }
}

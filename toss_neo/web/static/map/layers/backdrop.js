// The network behind the group, on a canvas.
// While the map moves, the last picture is only shifted and scaled, which costs the same for any
// number of links. It is painted again when the map rests, or has moved far.

const OVERHANG = 0.25; // Of the map's size, painted beyond each edge.
const REST_MS = 90;
const FAR_MS = 250;

export class Backdrop {
  #painted = null;
  #timer;

  constructor(canvas, camera) {
    this.canvas = canvas;
    this.camera = camera;
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.paint());
  }

  show(network) {
    this.network = network;
    this.paint();
  }

  follow() {
    if (!this.#painted) return;
    const { corner, scale, time } = this.#painted;
    const { x, y } = this.camera.toScreen(corner);
    const ratio = this.camera.scale / scale;
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${ratio})`;
    const { width, height } = this.camera;
    const reach = ratio * (1 + 2 * OVERHANG);
    const far =
      ratio > 2 || x > 0 || y > 0 || x + width * reach < width || y + height * reach < height;
    clearTimeout(this.#timer);
    if (far && performance.now() - time > FAR_MS) this.paint();
    else this.#timer = setTimeout(() => this.paint(), REST_MS);
  }

  paint() {
    const { canvas, camera, network } = this;
    if (!network) return;
    const [left, top] = [camera.width, camera.height].map((size) => Math.round(size * OVERHANG));
    const [width, height] = [camera.width + 2 * left, camera.height + 2 * top];
    const density = Math.min(devicePixelRatio, 2);
    Object.assign(canvas, { width: width * density, height: height * density });
    canvas.style.width = `${width}px`;
    canvas.style.transform = `translate(${-left}px, ${-top}px)`;
    const corner = camera.toDrawing({ x: -left, y: -top });
    const xs = network.x.map((x) => (x - corner.x) * camera.scale);
    const ys = network.y.map((y) => (y - corner.y) * camera.scale);
    // One bit for each side that an object is beyond. A link with both ends beyond one is unseen.
    const beyond = xs.map(
      (x, at) => (x < 0) | ((x > width) << 1) | ((ys[at] < 0) << 2) | ((ys[at] > height) << 3),
    );

    const pen = canvas.getContext("2d");
    const colour = (name) => getComputedStyle(canvas).getPropertyValue(name);
    pen.scale(density, density);
    pen.lineWidth = 1 / density;
    for (const guessed of [true, false]) {
      pen.strokeStyle = colour("--link");
      pen.globalAlpha = guessed ? 0.3 : 1; // Such a link's length and direction mean nothing.
      pen.beginPath();
      for (let at = 0; at < network.links.length; at += 2) {
        const [a, b] = [network.links[at], network.links[at + 1]];
        if (beyond[a] & beyond[b] || (this.#guessed(a) || this.#guessed(b)) !== guessed) continue;
        pen.moveTo(xs[a], ys[a]);
        pen.lineTo(xs[b], ys[b]);
      }
      pen.stroke();
    }

    const seen = beyond.filter((sides) => !sides).length;
    const radius = Math.max(1.4, Math.min(60 / Math.sqrt(seen), 3.2));
    pen.fillStyle = pen.strokeStyle = colour("--object");
    pen.lineWidth = 1;
    xs.forEach((x, at) => {
      if (beyond[at]) return;
      pen.beginPath();
      if (this.#guessed(at))
        return pen.strokeRect(x - radius, ys[at] - radius, 2 * radius, 2 * radius);
      pen.arc(x, ys[at], radius, 0, 2 * Math.PI);
      pen.fill();
    });
    this.#painted = { corner, scale: camera.scale, time: performance.now() };
  }

  #guessed(at) {
    return this.network.space !== "layout" && !this.network.placed[at];
  }
}

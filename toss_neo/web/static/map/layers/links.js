// The network: its links, and a dot for each object.

import { texts } from "../../question/question.js";
import { scene } from "../scene.js";

export function paintLinks(pen, { at, beyond, colour, hairline }) {
  const { network } = scene;
  const pixels = network.x.map((x, one) => at({ x, y: network.y[one] }));
  const sides = pixels.map((pixel) => beyond(pixel));
  const down = new Set(texts("down").map((id) => network.index.get(id)));
  const guessed = (one) => network.positioned && !network.placed[one];

  pen.strokeStyle = colour("link");
  pen.lineWidth = hairline;
  pen.globalAlpha = scene.plan.coverage ? 0.5 : 1; // What is watched comes first.
  pen.beginPath();
  for (let link = 0; link < network.links.length; link += 2) {
    const [a, b] = [network.links[link], network.links[link + 1]];
    // With an end that has no position, a link's length and direction would mean nothing.
    if (sides[a] & sides[b] || down.has(a) || down.has(b) || guessed(a) || guessed(b)) continue;
    pen.moveTo(pixels[a].x, pixels[a].y);
    pen.lineTo(pixels[b].x, pixels[b].y);
  }
  pen.stroke();

  pen.globalAlpha = 1;
  const seen = sides.filter((one) => !one).length;
  const radius = Math.max(1.4, Math.min(45 / Math.sqrt(seen), 3));
  pen.fillStyle = pen.strokeStyle = colour("object");
  pen.lineWidth = 1;
  pixels.forEach(({ x, y }, one) => {
    if (sides[one]) return;
    if (guessed(one)) return pen.strokeRect(x - radius, y - radius, 2 * radius, 2 * radius);
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  });
}

// What pointing at the map and clicking on it do.

import { byId } from "../shared/dom.js";
import { closeCard, isCardOpen, showObject, showPlace } from "./card.js";
import { listen } from "./gestures.js";
import { drawnMarks } from "./layers/marks.js";
import { describeSite } from "./layers/sites.js";
import { camera, lossWithout, roundedPlace, scene, update } from "./scene.js";
import { grab, handleAt, tool } from "./tools.js";

const MARK_PIXELS = 13;
const TIP_PIXELS = 20;
const TOOLBAR_PIXELS = 48;
const [surface, tip] = [byId("surface"), byId("tip")];

let hovered = null;

export function startPointer() {
  camera.onRest(() => hovered && onHover(hovered)); // Something else is under it now.
  listen(surface, camera, { onPick, onHover, onGrab: (pixel) => !markAt(pixel) && grab(pixel) });
}

const markAt = (pixel) =>
  !tool &&
  drawnMarks().find(([, { x, y }]) => Math.hypot(x - pixel.x, y - pixel.y) < MARK_PIXELS)?.[0];

const objectAt = (pixel, reach) =>
  markAt(pixel) || scene.network.nearest(camera.toDrawing(pixel), reach / camera.scale);

function onPick(pixel, reach) {
  if (tool) return tool.pick(pixel);
  const id = objectAt(pixel, reach);
  if (id !== undefined) showObject(id);
  else if (isCardOpen()) closeCard();
  else if (scene.network.positioned) showPlace(camera.toDrawing(pixel));
}

function onHover(pixel) {
  hovered = pixel;
  const place = pixel && scene.network.positioned && roundedPlace(camera.toDrawing(pixel));
  byId("coordinates").textContent = place ? place.join(", ") : "";
  if (tool) return pixel && tool.hover(pixel);
  const id = pixel ? objectAt(pixel, 5) : undefined;
  update({ pointed: lossWithout(id) ? id : null });
  const text = id === undefined ? pixel && describeSite(pixel) : scene.network.titleOf(id);
  surface.dataset.over = pixel && !markAt(pixel) && handleAt(pixel) ? "handle" : id ? "object" : "";
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  const half = tip.offsetWidth / 2;
  const x = Math.max(half, Math.min(pixel.x, camera.width - half));
  const above = pixel.y - TIP_PIXELS - tip.offsetHeight;
  const y = above < TOOLBAR_PIXELS ? pixel.y + TIP_PIXELS : above;
  tip.style.transform = `translate(${x - half}px, ${y}px)`;
}

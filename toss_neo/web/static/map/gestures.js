// Pan, zoom and pick by mouse, touch and keyboard.

const DRAG_PIXELS = 5;
const KEY_PIXELS = 40;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOMS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

/**
 * `onPick(pixel, reach)` gets a click, and `onHover(pixel)` a mouse that only moves, or null.
 * `onGrab(pixel)` may take a drag for itself, by returning its `move(pixel)` and `drop(pixel)`.
 */
export function listen(surface, camera, { onPick, onHover, onGrab }) {
  const pointers = new Map();
  let [travelled, start, grabbed] = [0, null, null];
  const on = (type, listener) => surface.addEventListener(type, listener, { passive: false });
  const pixel = (event) => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);

  on("pointerdown", (event) => {
    if (event.button) return;
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    travelled = pointers.size > 1 ? Infinity : 0;
    grabbed = undefined;
    start = pixel(event);
  });
  on("pointermove", (event) => {
    const [before, now] = [pointers.get(event.pointerId), pixel(event)];
    if (!before) return onHover(now);
    pointers.set(event.pointerId, now);
    travelled += distance(before, now);
    onHover(null);
    const other = [...pointers.values()].find((point) => point !== now);
    if (other) camera.zoom(distance(now, other) / (distance(before, other) || 1), other);
    if (other || travelled <= DRAG_PIXELS) return;
    grabbed ??= (travelled < Infinity && onGrab(start)) || false;
    if (grabbed) grabbed.move(now);
    else camera.pan(now.x - before.x, now.y - before.y);
  });
  on("pointerup", (event) => {
    if (!pointers.delete(event.pointerId)) return;
    if (grabbed) grabbed.drop(pixel(event));
    else if (travelled <= DRAG_PIXELS) onPick(pixel(event), event.pointerType === "touch" ? 14 : 6);
  });
  on("pointercancel", (event) => pointers.delete(event.pointerId));
  on("pointerleave", () => onHover(null));
  on("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    onHover(null);
    camera.zoom(Math.exp(-pixels / 400), pixel(event));
  });
  on("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROWS) camera.pan(...ARROWS[key].map((n) => n * (event.shiftKey ? 5 : KEY_PIXELS)));
    else if (key in ZOOMS) camera.zoom(ZOOMS[key]);
    else if (key === "Enter") onPick(camera.middle, 12);
    else return;
    event.preventDefault();
    onHover(key === "Enter" ? null : camera.middle);
  });
}

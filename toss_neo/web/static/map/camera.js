// Which part of the drawing the map shows: its middle, and the pixels for each unit.

const FLIGHT_MS = 450;
const REST_MS = 120;
const MARGIN = 60;

export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  width = 1;
  height = 1;
  /** The scale at which everything fits. Zooming stops some way to either side of it. */
  home = 1;
  #flight = 0;
  #frame = 0;
  #timer = 0;
  #moving = [];
  #resting = [];

  /** Call `listener` once in each frame in which the view has changed. */
  onMove(listener) {
    this.#moving.push(listener);
  }

  /** Call `listener` when the view has stopped changing. */
  onRest(listener) {
    this.#resting.push(listener);
  }

  toScreen({ x, y }) {
    return {
      x: (x - this.x) * this.scale + this.width / 2,
      y: (y - this.y) * this.scale + this.height / 2,
    };
  }

  toDrawing({ x, y }) {
    return {
      x: (x - this.width / 2) / this.scale + this.x,
      y: (y - this.height / 2) / this.scale + this.y,
    };
  }

  get middle() {
    return { x: this.width / 2, y: this.height / 2 };
  }

  sees(point) {
    const { x, y } = this.toScreen(point);
    return x > 16 && y > 16 && x < this.width - 16 && y < this.height - 32;
  }

  pan(across, down) {
    this.jump({ x: this.x - across / this.scale, y: this.y - down / this.scale });
  }

  /** Zoom so that what is under the pixel `at` stays there. */
  zoom(factor, at = this.middle) {
    const scale = Math.max(this.home / 50, Math.min(this.scale * factor, this.home * 1e5));
    const fixed = this.toDrawing(at);
    const shrink = this.scale / scale;
    const toward = (axis) => fixed[axis] + (this[axis] - fixed[axis]) * shrink;
    this.jump({ x: toward("x"), y: toward("y"), scale });
  }

  /** The view that holds all of some points. With just one, the scale is `otherwise`. */
  fitting(points, otherwise = this.scale) {
    const [across, down] = ["x", "y"].map((axis) => {
      const values = points.map((point) => point[axis]);
      return [Math.min, Math.max].map((pick) => values.reduce((one, other) => pick(one, other)));
    });
    const room = (pixels, [low, high]) => Math.max(pixels - 2 * MARGIN, 50) / (high - low);
    const scale = Math.min(room(this.width, across), room(this.height, down));
    const [x, y] = [across, down].map(([low, high]) => (low + high) / 2);
    return { x, y, scale: Number.isFinite(scale) ? scale : otherwise };
  }

  jump(view) {
    cancelAnimationFrame(this.#flight);
    Object.assign(this, view);
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#moving.forEach((listener) => listener());
    });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#resting.forEach((listener) => listener()), REST_MS);
  }

  fly(to) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return this.jump(to);
    const [from, started] = [{ ...this }, performance.now()];
    const step = () => {
      const time = Math.min((performance.now() - started) / FLIGHT_MS, 1);
      const eased = time * time * (3 - 2 * time);
      const scale = from.scale * (to.scale / from.scale) ** eased;
      // Moving in step with the width of the view keeps the target in sight all the way.
      const span = 1 / to.scale - 1 / from.scale;
      const share = Math.abs(span * scale) < 1e-3 ? eased : (1 / scale - 1 / from.scale) / span;
      this.jump({
        x: from.x + (to.x - from.x) * share,
        y: from.y + (to.y - from.y) * share,
        scale,
      });
      if (time < 1) this.#flight = requestAnimationFrame(step);
    };
    step();
  }
}

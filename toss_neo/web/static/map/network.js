// The objects and links that the map draws, as /api/network gives them.

import { post } from "../shared/api.js";

export class Network {
  constructor(data) {
    Object.assign(this, data);
    this.index = new Map(this.ids.map((id, at) => [id, at]));
    const [first, last] = this.corners({ strays: true });
    this.middle = (first.x + last.x) / 2;
  }

  static async fetch(around, filter, signal) {
    const response = await post("network", { around, link_where: filter }, signal);
    return new Network({ ...(await response.json()), filter });
  }

  get positioned() {
    return this.space !== "layout";
  }

  pointOf(id) {
    const at = this.index.get(id);
    return at === undefined ? undefined : { x: this.x[at], y: this.y[at] };
  }

  isPlaced(id) {
    return Boolean(this.placed[this.index.get(id)]);
  }

  titleOf(id) {
    const name = this.names[this.index.get(id)];
    return name && name !== id ? `${name} (${id})` : id;
  }

  /** The id of the object nearest to a point, if any is within `reach`. */
  nearest(point, reach) {
    let best;
    this.ids.forEach((id, at) => {
      const distance = Math.hypot(this.x[at] - point.x, this.y[at] - point.y);
      if (distance < reach) [best, reach] = [id, distance];
    });
    return best;
  }

  /** The other objects at exactly the same point, which no zoom would tell apart. */
  sharingPlaceWith(id) {
    const { x, y } = this.pointOf(id) ?? {};
    return this.ids.filter((other, at) => this.x[at] === x && this.y[at] === y && other !== id);
  }

  /** The ids of the objects whose name or id holds a text, but for an id that is that text. */
  matching(text) {
    const holds = (id) => this.titleOf(id).toLowerCase().includes(text.toLowerCase());
    return this.ids.filter((id) => id !== text && holds(id));
  }

  /** Two corners that hold the objects. One stray position must not shrink all the others. */
  corners({ strays }) {
    const [across, down] = [this.x, this.y].map((values) => {
      const sorted = Float64Array.from(values).sort();
      const skipped = strays || !this.positioned ? 0 : Math.floor(sorted.length / 20);
      const [low, high] = [sorted[skipped], sorted.at(-1 - skipped)];
      const kept = sorted.filter((one) => Math.max(low - one, one - high) <= (high - low) / 2);
      return [kept[0] ?? 0, kept.at(-1) ?? 0];
    });
    return [0, 1].map((end) => ({ x: across[end], y: down[end] }));
  }
}

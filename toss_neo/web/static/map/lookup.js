// The map's search box.

import { byId } from "../shared/dom.js";
import { showObject } from "./card.js";
import { scene } from "./scene.js";

export function startLookup() {
  byId("lookup").onkeydown = ({ key, target }) => {
    const text = target.value.trim();
    if (key === "Enter" && text) showObject(scene.network.lookUp(text) ?? text);
  };
}

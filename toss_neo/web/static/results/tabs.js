// The tabs of the results. Arrow keys move among them, as they do in a native tab bar.

import { byId } from "../shared/dom.js";

const tabs = [...document.querySelectorAll("[role=tab]")];
const listeners = [];
const nameOf = (tab) => tab.getAttribute("aria-controls");

export const onTab = (listener) => listeners.push(listener);

export function selectTab(name, { focus = false } = {}) {
  for (const tab of tabs) {
    const selected = nameOf(tab) === name;
    tab.ariaSelected = String(selected);
    tab.tabIndex = selected ? 0 : -1;
    byId(nameOf(tab)).hidden = !selected;
    if (selected && focus) tab.focus();
  }
  listeners.forEach((listener) => listener(name));
}

export function startTabs() {
  for (const [at, tab] of tabs.entries()) {
    tab.onclick = () => selectTab(nameOf(tab));
    tab.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step) selectTab(nameOf(tabs.at((at + step) % tabs.length)), { focus: true });
    };
  }
  byId("state").onclick = (event) => {
    event.preventDefault();
    selectTab("answer", { focus: true });
    byId("results").scrollIntoView();
  };
  selectTab("answer");
}

// Start the page. `question.js` holds the question, and every other part listens to it.

import { get, takeToken } from "./api.js";
import { followQuestion } from "./asking.js";
import { byId, count } from "./dom.js";
import { buildForm } from "./form.js";
import { startMap } from "./map.js";
import { askForToken, hideNotice, showEmpty, showFault } from "./notices.js";
import * as question from "./question.js";
import { startSaved } from "./saved.js";
import { startSweep } from "./sweep.js";
import { startTabs } from "./tabs.js";

const RETRY_MS = 2000;

async function start() {
  const [setup, info] = await Promise.all([get("setup"), get("info")]);
  const counts = [
    count(info.objects, "object"),
    count(info.social_edges, "link"),
    count(info.tasks, "task"),
  ];
  byId("counts").textContent = counts.join(" · ");
  if (!info.objects) {
    showEmpty();
    return setTimeout(keepStarting, RETRY_MS);
  }
  hideNotice();
  await startMap(setup);
  buildForm(setup.fields);
  startTabs();
  startSweep();
  startSaved(setup);
  followQuestion();
  question.start();
}

function keepStarting() {
  start().catch((error) => {
    if (error.status === 401) return;
    showFault(error);
    setTimeout(keepStarting, RETRY_MS);
  });
}

addEventListener("unauthorized", askForToken);
addEventListener("hashchange", () => takeToken() && location.reload());
takeToken();
keepStarting();

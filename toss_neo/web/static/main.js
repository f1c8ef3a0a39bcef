// Start the page. Its three columns are the folders `question/`, `map/` and `results/`.
// `question/question.js` holds the question, and every other part listens to it.

import { get, takeToken } from "./shared/api.js";
import { followQuestion, onAnswer } from "./results/asking.js";
import { catchUp, onGraph, showCounts } from "./shared/graph.js";
import { buildForm } from "./question/form.js";
import { startMap } from "./map/map.js";
import { askForToken, hideNotice, showEmpty, showFault } from "./shared/notices.js";
import * as question from "./question/question.js";
import { showExport } from "./results/export.js";
import { startPrint } from "./results/print.js";
import { startSaved } from "./results/saved.js";
import { startSweep } from "./results/sweep.js";
import { startTabs } from "./results/tabs.js";

const RETRY_MS = 2000;

async function start() {
  await catchUp();
  const [setup, info] = await Promise.all([get("setup"), showCounts()]);
  if (!info.objects) {
    showEmpty();
    return setTimeout(keepStarting, RETRY_MS);
  }
  hideNotice();
  onGraph(async () => (await showCounts()).objects || location.reload());
  await startMap(setup);
  buildForm(setup);
  startTabs();
  startSweep();
  startSaved(setup);
  onAnswer(showExport);
  startPrint();
  followQuestion();
  question.start();
  document.querySelector("main").classList.remove("starting");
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

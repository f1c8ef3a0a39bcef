// Which version of the graph the page has read. An answer never stands beside another's map.

import { get } from "./api.js";
import { byId, count } from "./dom.js";

const POLL_MS = 4000;
const readers = [];
let version = null;

const current = async () => (await get("version")).version;

/** Call `read` again whenever the graph has changed. It may return a promise. */
export const onGraph = (read) => readers.push(read);

/** Show how much the graph holds, and return those counts. */
export async function showCounts() {
  const info = await get("info");
  const counts = { object: info.objects, link: info.social_edges, task: info.tasks };
  const texts = Object.entries(counts).map(([noun, number]) => count(number, noun));
  byId("counts").textContent = texts.join(" · ");
  return info;
}

/** Read again all that was read from an older version. */
export async function catchUp() {
  const now = await current();
  if (now !== version) await Promise.all(readers.map((read) => read()));
  version = now;
}

export const hasChanged = async () => await current() !== version;

/** Make a write that changes no object or link, such as saving a group. */
export async function ownWrite(write) {
  const wasCurrent = !(await hasChanged());
  await write();
  if (wasCurrent) version = await current();
}

/** Call `listener` now and then for as long as the graph is newer than the page. */
export function whileChanged(listener) {
  setInterval(async () => {
    if (!document.hidden && (await hasChanged().catch(() => false))) listener();
  }, POLL_MS);
}

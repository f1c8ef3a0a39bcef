// Printing the page prints the report of its answer, which is what `toss find --html` writes.

import { getAtOnce } from "../shared/api.js";
import { byId, el, fill } from "../shared/dom.js";
import { onAnswer } from "./asking.js";

const STYLE = /<style>(.*?)<\/style>/gs;
// The one place where text becomes markup. The server's template has escaped every name in it.
const policy = globalThis.trustedTypes?.createPolicy("report", { createHTML: (text) => text });

export function startPrint() {
  let key = null;
  onAnswer((view) => (key = view?.key));
  // A browser prints as soon as this listener returns, so it cannot wait for a promise.
  addEventListener("beforeprint", () => {
    try {
      if (!key) throw new Error("There is no answer to print yet.");
      insert(getAtOnce("report", { key }).text);
    } catch (error) {
      fill(byId("report"), el("p", {}, error.message));
    }
  });
  addEventListener("afterprint", () => fill(byId("report")));
}

/** The page's policy allows no <style>, so those become a sheet that the script owns. */
function insert(html) {
  const styles = new CSSStyleSheet({ media: "print" });
  styles.replaceSync([...html.matchAll(STYLE)].map(([, rules]) => rules).join("\n"));
  document.adoptedStyleSheets = [styles];
  const body = html.slice(html.indexOf("<body")).replace(STYLE, "");
  byId("report").innerHTML = policy?.createHTML(body) ?? body;
}

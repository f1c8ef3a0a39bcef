// The question, which the address holds: for each option, the texts that its flag would take.
// With `group` in the address the page checks that saved group, or with `repair` too, repairs it.

const FIRST = { size: ["5"], hops: ["2"] };
const KEEPS_THE_GROUP = ["down", "time_limit"];
const listeners = [];

export const question = { form: {}, group: null, repair: false };

export const texts = (name) => question.form[name] ?? [];

export const has = (name, text) => texts(name).includes(text);

export const without = (name, text) => texts(name).filter((other) => other !== text);

/** Call `listener(asked)` on each change. `asked` is false if the answer stays the same. */
export const onChange = (listener) => listeners.push(listener);

/** Change some options. An empty list takes one out. `always` asks even if nothing is new. */
export function change(options, { always = false } = {}) {
  const before = address();
  const stays = Object.keys(options).every((name) => KEEPS_THE_GROUP.includes(name));
  ask({ ...question.form, ...options }, stays ? question : {});
  if (always && address() === before) announce(true);
}

/** Ask a whole new question, as a new step in the browser's history. */
export function ask(form = FIRST, { group = null, repair = false } = {}) {
  const before = address();
  Object.assign(question, { form: tidy(form), group, repair });
  if (address() === before) return;
  history.pushState(null, "", address());
  announce(true);
}

/** Show a saved group's own query in the form. */
export function adopt(form) {
  question.form = tidy(form);
  history.replaceState(null, "", address());
  announce(false);
}

export function start() {
  const read = () => {
    const given = new URLSearchParams(location.search);
    const names = [...new Set(given.keys())].filter((name) => !["group", "repair"].includes(name));
    const form = Object.fromEntries(names.map((name) => [name, given.getAll(name)]));
    question.form = location.search ? form : FIRST;
    question.group = given.get("group");
    question.repair = given.has("repair");
  };
  addEventListener("popstate", () => {
    const before = address();
    read();
    if (address() !== before) announce(true);
  });
  read();
  announce(true);
}

function address() {
  const { form, group, repair } = question;
  const pairs = Object.entries(form).flatMap(([name, some]) => some.map((text) => [name, text]));
  if (group !== null) pairs.unshift(["group", group], ...(repair ? [["repair", "true"]] : []));
  return `${location.pathname}?${new URLSearchParams(pairs)}`.replaceAll("%2C", ",");
}

const tidy = (form) => Object.fromEntries(Object.entries(form).filter(([, some]) => some.length));

const announce = (asked) => listeners.forEach((listener) => listener(asked));

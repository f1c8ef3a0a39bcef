// The question, which the address holds: for each option, the texts that its flag would take.
// With `group` in the address the page checks that saved group, or with `repair` too, repairs it.
// With `repair` alone, `keep` holds the members of the plan that is repaired, and `before` its key.

const FIRST = { size: ["5"], hops: ["2"] };
const KEEPS_A_SAVED_GROUP = ["down", "time_limit"];
const ENDS_A_REPAIR = ["tasks", "tasks_like", "near", "area", "sites"];
const listeners = [];

export const question = { form: {}, group: null, repair: false, before: null };

export const texts = (name) => question.form[name] ?? [];

export const has = (name, text) => texts(name).includes(text);

export const without = (name, text) => texts(name).filter((other) => other !== text);

/** Call `listener(asked)` on each change. `asked` is false if the answer stays the same. */
export const onChange = (listener) => listeners.push(listener);

export const askAgain = () => announce(true);

/** Change some options, and say whether any was new. An empty list takes one out. */
export function change(options) {
  const names = Object.keys(options).filter((name) => `${options[name]}` !== `${texts(name)}`);
  const form = { ...question.form, ...options };
  if (question.group !== null) {
    ask(form, names.every((name) => KEEPS_A_SAVED_GROUP.includes(name)) ? question : {});
  } else if (question.repair && names.some((name) => ENDS_A_REPAIR.includes(name))) {
    ask({ ...form, keep: [] });
  } else ask(form, form.keep?.length ? question : {});
  return names.length > 0;
}

/** Ask a whole new question, as a new step in the browser's history. */
export function ask(form = FIRST, { group = null, repair = false, before = null } = {}) {
  const last = address();
  Object.assign(question, { form: tidy(form), group, repair, before });
  if (address() === last) return;
  history.pushState({ before }, "", address());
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
    question.before = history.state?.before ?? null;
  };
  addEventListener("popstate", () => {
    const last = address();
    read();
    if (address() !== last) announce(true);
  });
  read();
  announce(true);
}

function address() {
  const { form, group, repair } = question;
  const pairs = Object.entries(form).flatMap(([name, some]) => some.map((text) => [name, text]));
  if (repair) pairs.unshift(["repair", "true"]);
  if (group !== null) pairs.unshift(["group", group]);
  return `${location.pathname}?${new URLSearchParams(pairs)}`.replaceAll("%2C", ",");
}

const tidy = (form) => Object.fromEntries(Object.entries(form).filter(([, some]) => some.length));

const announce = (asked) => listeners.forEach((listener) => listener(asked));

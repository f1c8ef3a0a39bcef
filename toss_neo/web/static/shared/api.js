// Talk to the server. The token is kept in the browser's storage, and never in the address.

const KEY = "toss-token";
let token = "";

export class ApiError extends Error {
  /** A status of 0 means that the server did not answer. `missing` is an option to fill in. */
  constructor(message, status, missing) {
    super(message);
    Object.assign(this, { status, missing });
  }

  /** Whether asking again in a moment may work. */
  get passing() {
    return [0, 429, 503].includes(this.status);
  }
}

export function setToken(text) {
  token = text.trim();
  try {
    localStorage.setItem(KEY, token);
  } catch {
    // Without storage, the token lasts as long as the page.
  }
}

/** Move a token out of the address, and say whether there was one. */
export function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given === null) return false;
  setToken(given);
  history.replaceState(null, "", location.pathname + location.search);
  return true;
}

export const get = async (path, query = {}, signal) =>
  (await send("GET", `${path}?${new URLSearchParams(query)}`, undefined, signal)).json();

/** The same, but the page stands still until the answer is there. */
export function getAtOnce(path, query) {
  const request = new XMLHttpRequest();
  request.open("GET", `api/${path}?${new URLSearchParams(query)}`, false);
  request.setRequestHeader("Authorization", `Bearer ${stored()}`);
  try {
    request.send();
  } catch {
    throw unreachable();
  }
  const body = JSON.parse(request.responseText);
  if (request.status !== 200) throw new ApiError(body.error, request.status);
  return body;
}

export const remove = (path, query) => send("DELETE", `${path}?${new URLSearchParams(query)}`);

export const post = (path, body, signal) => send("POST", path, body, signal);

export const upload = async (path, file) =>
  (await send("POST", `${path}?${new URLSearchParams({ name: file.name })}`, file)).json();

/** Run a search, pass on its progress, and return its answer. Aborting ends it on the server. */
export async function search(path, body, signal, onProgress = () => {}) {
  const response = await post(path, body, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "";;) {
    const { value, done } = await reader.read().catch(() => ({ done: true }));
    signal?.throwIfAborted();
    if (done) throw unreachable();
    const lines = (rest + value).split("\n");
    rest = lines.pop();
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.status === "error") throw new ApiError(event.error, 400);
      if (event.status !== "running") return event;
      onProgress(event);
    }
  }
}

/** A function that gives a new abort signal, and aborts the one that it gave before. */
export function newest() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

async function send(method, path, body, signal) {
  const isFile = body instanceof File;
  const type = isFile ? "application/octet-stream" : "application/json";
  const headers = { Authorization: `Bearer ${stored()}`, "Content-Type": type };
  const request = { method, headers, signal, body: isFile ? body : body && JSON.stringify(body) };
  const response = await fetch(`api/${path}`, request).catch(() => null);
  signal?.throwIfAborted();
  if (!response) throw unreachable();
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event("unauthorized"));
  const { error, missing } = await response.json().catch(() => ({}));
  const message = error ?? `The server failed with status ${response.status}.`;
  throw new ApiError(message, response.status, missing);
}

function stored() {
  try {
    token = localStorage.getItem(KEY) ?? token;
  } catch {
    // As in setToken.
  }
  return /^[!-~]+$/.test(token) ? token : ""; // Anything else cannot go in a header.
}

const unreachable = () =>
  new ApiError("The server does not answer. Is toss serve still running?", 0);

"use strict";

const PATIENCE_MS = 20000;
const CONFLICT = 409;
const GONE = 410;

async function post(path, fields) {
  const response = await fetch(path, {
    method: "POST",
    body: JSON.stringify({ test: DATA.test, token: memory.read().token, ...fields }),
    signal: AbortSignal.timeout?.(PATIENCE_MS),
  });
  // Another tab has gone further, or another test has taken this address.
  if (response.status === CONFLICT || response.status === GONE) location.reload();
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** Keeps answers on the server. */
const keeper = {
  async resume() {
    const linked = location.hash.match(/^#([0-9a-f]{32})$/)?.[1];
    if (linked) {
      if (linked !== memory.read().token) memory.clear();
      memory.update({ token: linked });
      history.replaceState(null, "", location.pathname); // A copied address must not carry the listener.
    }
    return memory.read().token ? post("resume") : null;
  },

  async join(name) {
    memory.update({ token: memory.read().token ?? newToken() });
    return post("join", { name });
  },

  save: (place, value) => post("answer", { place, value }),

  leave: () => memory.clear(),
};

addEventListener("hashchange", () => location.reload());

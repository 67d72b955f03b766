// What this tablet keeps between loads. A browser may refuse to keep anything, and the board must go on without.

const PREFIX = "parboard-1 "; // the number is the format's version
export const CACHE = "parboard"; // worker.js reads it
export const KEPT_FOR_MS = 24 * 3600 * 1000; // but an unsent tap is kept until it is sent

function attempt(use, otherwise) {
  try {
    return use();
  } catch {
    return otherwise;
  }
}

export const read = (name) => attempt(() => JSON.parse(localStorage.getItem(PREFIX + name)), null);
export const remove = (name) => attempt(() => localStorage.removeItem(PREFIX + name));

/** Whether it was kept. */
export function write(name, value) {
  const keep = () => {
    localStorage.setItem(PREFIX + name, JSON.stringify(value));
    return true;
  };
  return attempt(keep, false);
}

export const namesFrom = (start) =>
  attempt(() => Object.keys(localStorage), [])
    .filter((key) => key.startsWith(PREFIX + start))
    .map((key) => key.slice(PREFIX.length));

/** These outlast a reload, but not the tab. The standby's page of arrival writes one of them. */
export const fromTab = (name) => attempt(() => JSON.parse(sessionStorage.getItem(`parboard-${name}`)), null);
export const keepInTab = (name, value) =>
  attempt(() => sessionStorage.setItem(`parboard-${name}`, JSON.stringify(value)));

/** Calls `listener(name, value)` for what another tab writes; the value is null for what it removes. */
export function onChange(listener) {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(PREFIX)) listener(key.slice(PREFIX.length), read(key.slice(PREFIX.length)));
  });
}

export const isOpen = ({ stored, refused }) => !stored && !refused;

/** The taps that have had no answer, in each outbox whose name begins with `start`. */
export const waitingTaps = (start) =>
  namesFrom(`tap ${start}`)
    .map(read)
    .filter((tap) => tap && isOpen(tap));

/** Clears all that could be shown with no sign-in, and the ticket that would sign this browser in elsewhere. */
export async function forgetBoards() {
  for (const name of [...namesFrom("board "), "ticket", "came from"]) remove(name);
  await window.caches?.delete(CACHE);
}

export function forgetAll() {
  for (const name of namesFrom("")) remove(name);
  keepInTab("carry", null);
  return forgetBoards();
}

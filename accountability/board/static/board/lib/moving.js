// Follows the incident to whichever computer has taken over, with no new sign-in.

import { pause, request } from "./http.js";
import { fromTab, keepInTab } from "./stored.js";

const ASK_STALE_MS = 1000;
const ASK_LIVE_MS = 3000;
const PROBE_MS = 1500;

/** `waiting` is a standby that answers, and has not taken over. */
export const others = { waiting: null };
let carry = () => null;

/** What the page that sent us here left for us, once. */
export function carried() {
  const found = fromTab("carry");
  keepInTab("carry", null);
  return found;
}

export function moveTo(url) {
  const fields = { ticket: fromTab("ticket") ?? "", next: location.pathname, carry: JSON.stringify(carry()) };
  location.assign(`${url}/standby/arrive#${new URLSearchParams(fields)}`);
}

async function probe(url) {
  const abort = new AbortController();
  setTimeout(() => abort.abort(), PROBE_MS);
  try {
    return { ...(await (await fetch(`${url}/health`, { credentials: "omit", signal: abort.signal })).json()), url };
  } catch {
    return { url };
  }
}

async function fetchTicket() {
  const { ok, body } = await request("standby/ticket");
  if (ok) keepInTab("ticket", body.ticket);
  return ok;
}

/** `standby()` is the server's last word on the other computers, and `luggage()` what to take along. */
export async function followTakeover({ standby, isStale, luggage = carry }) {
  carry = luggage;
  let ticketed = false;
  for (;;) {
    await pause(isStale() ? ASK_STALE_MS : ASK_LIVE_MS);
    const { urls = [], term } = standby() ?? {};
    if (!urls.length) continue;
    if (!ticketed && !isStale()) ticketed = await fetchTicket();
    const answers = await Promise.all(urls.map(probe));
    others.waiting = answers.find(({ role }) => role === "standby")?.url ?? null;
    const successor = answers.find((answer) => answer.role === "server" && answer.term > term);
    if (successor) moveTo(successor.url);
  }
}

// Follows the incident to whichever computer is its server, with no new sign-in and with every tap.

import { timeLimit } from "../../site/time-limit.js";
import { pause, request } from "./http.js";
import { fromTab, isOpen, keepInTab, read, write } from "./stored.js";

const ASK_OFTEN_MS = 1000;
const ASK_LIVE_MS = 3000;
const PROBE_MS = 1500;
const ARRIVAL_MS = 15_000;

/** `waiting` is a standby that answers, and has not taken over. */
export const others = { waiting: null };
let lastWord = () => null;
let move = null;
let luggage = () => ({ taps: [] });

/** What the page that sent us here left for us: `{ from, taps, discarded }`, or nothing. */
export const carried = fromTab("carry") ?? {};
keepInTab("carry", null);
if (carried.from) write("came from", carried.from);

export const isOnStandby = () => lastWord()?.role === "standby";

/** `pack()` gives `{ taps, discarded }` at each move. */
export function takeAlong(pack) {
  luggage = pack;
}

const isMoving = () => move !== null && performance.now() - move.atMs < ARRIVAL_MS;

/** On a slow link the page stays usable for a while after it has set out, and a tap made then must come too. */
export const repack = () => isMoving() && moveTo(move.url);

export function moveTo(url) {
  move = { url, atMs: performance.now() };
  const carry = JSON.stringify({ ...luggage(), from: location.origin });
  const fields = { ticket: read("ticket") ?? "", next: location.pathname, carry };
  location.assign(`${url}/standby/arrive#${new URLSearchParams(fields)}`);
}

async function probe(url) {
  try {
    const answer = await fetch(`${url}/health`, { credentials: "omit", signal: timeLimit(PROBE_MS) });
    return { ...(await answer.json()), url };
  } catch {
    return { url };
  }
}

async function fetchTicket() {
  const { ok, body } = await request("standby/ticket");
  if (ok) write("ticket", body.ticket);
  return ok;
}

/** Someone who opened a standby's board on purpose, and has nothing to send, is left there while it answers. */
async function wantsToLeaveStandby(isStale) {
  if (read("came from") || luggage().taps.some(isOpen)) return true;
  return isStale() && !(await probe(location.origin)).role;
}

/** `standby()` is this computer's last word on itself and the others. */
export async function followTakeover({ standby, isStale }) {
  lastWord = standby;
  let ticketed = false;
  for (; ; await pause(ticketed && !isStale() && !isOnStandby() ? ASK_LIVE_MS : ASK_OFTEN_MS)) {
    const { urls = [], role, term } = standby() ?? {};
    if (!urls.length || isMoving()) continue;
    // If this computer is ever made the standby of another, this browser is to follow.
    if (role === "server" && !read("came from")) write("came from", location.origin);
    ticketed ||= await fetchTicket();
    // The address by which the standby knows the server may be one that this tablet cannot reach.
    const known = new Set([read("came from"), ...urls].filter((url) => url && url !== location.origin));
    const answers = await Promise.all([...known].map(probe));
    others.waiting = answers.find((answer) => answer.role === "standby")?.url ?? null;
    const servers = answers.filter((answer) => answer.role === "server");
    const successor = servers.find((answer) => answer.term > term);
    const returned = role === "standby" && servers.find((answer) => answer.ok && answer.term === term);
    if (successor) moveTo(successor.url);
    else if (returned && (await wantsToLeaveStandby(isStale))) moveTo(returned.url);
  }
}

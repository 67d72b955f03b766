// Taps on their way to the journal: kept on the tablet, and sent in order until the server says yes or no.

import { newKey, request, unsettled } from "../lib/http.js";
import { carried } from "../lib/moving.js";
import { KEPT_FOR_MS, namesFrom, onChange, read, remove, write } from "../lib/stored.js";
import { INCIDENT, onStandby, redraw, state } from "../state.js";
import { link, now } from "./link.js";

const RETRY_MS = 700;
const LATE_S = 10;
// A standby that takes over may lack the last moments, so what was stored is kept to be sent again.
const SENT_KEPT_S = 120;
// These change the whole fireground, which may have moved on since the tap.
const ASKED_AGAIN = new Set(["order", "par", "complete", "close_par", "allow_reentry", "close"]);
// These wait for no such question.
const ALARMS = new Set(["mayday", "missing", "hazard"]);
// A crew that was sent in while the link was down is in by now, and the board must say so without asking.
const PAST_ASKING = new Set(["assign", "deploy_rit", "move"]);
const ANSWERS = new Set(["report", "division_report", "confirm", "check_in"]);
// One name for each tap, so that two tabs cannot overwrite each other's.
const START = `tap ${INCIDENT} `;

/** Each is `{ turn, label, route, body, fire, term, madeAt, meantAt }`, with `stored` or `refused` once it has its answer. */
const taps = new Map(namesFrom(START).map((name) => [name.slice(START.length), read(name)]));
const waiters = new Map();
let sending = false;
let retryAtMs = 0;

export const outbox = { stuck: false, unkept: false };

const inOrder = () => [...taps.values()].filter(Boolean).sort((a, b) => a.turn - b.turn);
const isOpen = ({ stored, refused }) => !stored && !refused;
const term = () => state.latest.standby?.term;
const isLate = (tap) => Math.abs(now() - tap.meantAt) > LATE_S;
export const isHeld = (tap) => isOpen(tap) && !tap.resent && ASKED_AGAIN.has(tap.body.do) && isLate(tap);

/** The taps that the board on screen does not show yet. */
export const unsent = () => inOrder().filter((tap) => isOpen(tap) || tap.stored?.seq > state.board?.seq);
export const everyTap = () => inOrder().filter(({ refused }) => !refused);
export const questions = () => inOrder().filter(({ refused }) => refused?.ask);

/** Those that were refused, and those that reached the server only after another PAR had opened. */
export function refusals() {
  const { par, words } = state.latest ?? {};
  const isOvertaken = ({ body, stored }) =>
    ANSWERS.has(body.do) && body.if_par < par?.number && stored?.t > par.opened_at;
  const told = (tap) => ({
    ...tap,
    refused: { status: 409, detail: `${words.par} ${par.number} has opened since. Ask again.` },
  });
  return inOrder().flatMap((tap) => (isOvertaken(tap) ? [told(tap)] : tap.refused && !tap.refused.ask ? [tap] : []));
}

function keep(tap) {
  taps.set(tap.body.key, tap);
  outbox.unkept = !write(START + tap.body.key, tap);
  redraw();
}

export function discard({ body }) {
  taps.delete(body.key);
  remove(START + body.key);
  redraw();
}

/** Resolves with the server's first answer, be it none. */
export function post(tap) {
  const turn = Math.max(0, ...inOrder().map((each) => each.turn)) + 1;
  keep({
    ...tap,
    turn,
    fire: state.latest.incident.opened_at,
    term: term(),
    madeAt: Math.max(now(), state.latest.t),
    meantAt: now(),
  });
  if (link.signedOut) return Promise.resolve(null);
  retryAtMs = 0;
  const answered = new Promise((resolve) => waiters.set(tap.body.key, resolve));
  flush();
  return answered;
}

export const sendNow = (tap) => keep({ ...tap, refused: null, meantAt: now() });

/** Answers a question with yes. The tap still counts from when it was made. */
export function insist(tap) {
  discard(tap);
  sendNow({ ...tap, body: { ...tap.body, key: newKey() }, insisted: true });
  flush();
}

function next() {
  const open = inOrder().filter(isOpen);
  return open.length && isHeld(open[0]) ? open.find(({ body }) => ALARMS.has(body.do)) : open[0];
}

async function deliver(tap) {
  if (tap.fire !== state.latest.incident.opened_at)
    return { status: 409, body: { detail: "It was made at another incident, which this server no longer has." } };
  const mayAsk = !tap.insisted && !tap.resent && !(PAST_ASKING.has(tap.body.do) && isLate(tap));
  const when = tap.route === "commands" && { made_at: tap.madeAt, term: tap.term, ask: mayAsk || undefined };
  return request(`${INCIDENT}/${tap.route}`, { ...tap.body, ...when });
}

function tell(key, answer) {
  waiters.get(key)?.(answer);
  waiters.delete(key);
}

export async function flush() {
  if (sending || link.signedOut || onStandby() || performance.now() < retryAtMs) return;
  sending = true;
  for (const tap of inOrder()) if (tap.stored?.term < term()) keep({ ...tap, stored: null, resent: true });
  for (let tap = next(); tap; tap = next()) {
    const answer = await deliver(tap);
    const { ok, status, body } = answer;
    // A 500 may be this tap's own doing, and it must not hold up those behind it.
    outbox.stuck = (unsettled(answer) && status !== 500) || status === 401;
    if (outbox.stuck) {
      retryAtMs = performance.now() + RETRY_MS;
      break;
    }
    keep({ ...tap, ...(ok ? { stored: { ...body, term: term() } } : { refused: { ...body, status } }) });
    tell(tap.body.key, answer);
  }
  for (const key of waiters.keys()) tell(key, null);
  for (const tap of inOrder()) if (tap.stored?.t < state.latest?.t - SENT_KEPT_S) discard(tap);
  sending = false;
}

// Nothing else would clear the answered taps of a fire that this tablet has left.
for (const name of namesFrom("tap ")) {
  const tap = !name.startsWith(START) && read(name);
  if (tap && !isOpen(tap) && Date.now() - Date.parse(tap.fire) > KEPT_FOR_MS) remove(name);
}
for (const tap of carried() ?? []) if (!taps.has(tap.body.key)) keep(tap);
onChange((name, tap) => {
  if (!name.startsWith(START)) return;
  taps.set(name.slice(START.length), tap);
  redraw();
});

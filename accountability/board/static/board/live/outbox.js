// The board's outbox: which taps must be asked about again, and what became of each.

import { newKey, request } from "../lib/http.js";
import { isOpen } from "../lib/stored.js";
import { INCIDENT, onStandby, redraw, state } from "../state.js";
import { isStale, now } from "./link.js";
import { openOutbox } from "./sending.js";

const LATE_S = 10;
// These change the whole fireground, which may have moved on since the tap.
const ASKED_AGAIN = new Set(["order", "par", "complete", "close_par", "allow_reentry", "close"]);
// These wait for no such question.
const ALARMS = new Set(["mayday", "missing", "hazard"]);
// A crew that was sent in while the link was down is in by now, and the board must say so without asking.
const PAST_ASKING = new Set(["assign", "deploy_rit", "move"]);
const ANSWERS = new Set(["report", "division_report", "confirm", "check_in"]);

export const outbox = openOutbox({
  name: INCIDENT,
  server: () => ({ fire: state.latest.incident.opened_at, term: state.latest.standby?.term, t: state.latest.t }),
  deliver,
  changed: redraw,
  next,
});
export const { discard, flush, post } = outbox;
const { inOrder, keep } = outbox;

const isLate = (tap) => Math.abs(now() - tap.meantAt) > LATE_S;
export const isHeld = (tap) => isOpen(tap) && !tap.resent && ASKED_AGAIN.has(tap.body.do) && isLate(tap);

/** The taps that the board on screen does not show yet. */
export const unsent = () => inOrder().filter((tap) => isOpen(tap) || tap.stored?.seq > state.board?.seq);

const delayed = new Set();

/** The taps that have had to wait, until board `seq` shows them. One that goes straight through is never among them. */
export function delayedTaps(seq) {
  const taps = inOrder().filter((tap) => isOpen(tap) || tap.stored?.seq > seq);
  if (outbox.stuck || isStale() || taps.some(isHeld)) for (const { body } of taps) delayed.add(body.key);
  return taps.filter(({ body }) => delayed.has(body.key));
}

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

export const sendNow = (tap) => keep({ ...tap, refused: null, meantAt: now() });

/** Answers a question with yes. The tap still counts from when it was made. */
export function insist(tap) {
  discard(tap);
  sendNow({ ...tap, body: { ...tap.body, key: newKey() }, insisted: true });
  flush();
}

function next(open) {
  if (onStandby()) return null;
  return open.length && isHeld(open[0]) ? open.find(({ body }) => ALARMS.has(body.do)) : open[0];
}

function deliver(tap) {
  const mayAsk = !tap.insisted && !tap.resent && !(PAST_ASKING.has(tap.body.do) && isLate(tap));
  const when = tap.route === "commands" && { made_at: tap.madeAt, term: tap.term, ask: mayAsk || undefined };
  return request(`${INCIDENT}/${tap.route}`, { ...tap.body, ...when });
}

// The board's outbox: which taps must be asked about again, and what became of each.

import { newKey, request } from "../lib/http.js";
import { isOpen } from "../lib/stored.js";
import { stepsOf } from "../people.js";
import { INCIDENT, onStandby, redraw, state } from "../state.js";
import { isStale, now } from "./link.js";
import { openOutbox } from "./sending.js";

const LATE_S = 10;
// An order that a takeover or a restore has lost goes again unasked, unless it is so old that it may have been ended.
const STILL_MEANT_S = 120;
// A tap that goes straight through is answered sooner, and is never drawn as unsent.
const DELAYED_S = 0.5;
// These change the whole fireground, which may have moved on since the tap.
const ASKED_AGAIN = new Set(["order", "par", "complete", "close_par", "allow_reentry", "close"]);
const OPEN_A_PAR = new Set(["order", "par"]);
// A crew that was sent in while the link was down is in by now, and later taps may rest on that. So nobody is asked.
const PAST_ASKING = new Set(["assign", "deploy_rit", "move"]);

const has = (kinds, { body }) => stepsOf(body).some((step) => kinds.has(step.do));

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
const wasJustLost = (tap) => tap.resent && now() - tap.madeAt < STILL_MEANT_S;
export const isHeld = (tap) => isOpen(tap) && !wasJustLost(tap) && has(ASKED_AGAIN, tap) && isLate(tap);

/** The taps that the board on screen does not show yet. */
export const unsent = () => inOrder().filter((tap) => isOpen(tap) || tap.stored?.seq > state.board?.seq);

/** The taps that have had to wait, until board `seq` shows them. */
export function delayedTaps(seq) {
  const taps = inOrder().filter((tap) => isOpen(tap) || tap.stored?.seq > seq);
  const isDelayed = ({ madeAt }) => Math.abs(now() - madeAt) > DELAYED_S;
  return outbox.stuck || isStale() || taps.some(isDelayed) ? taps : [];
}

const isQuestion = ({ refused }) => Boolean(refused?.ask || refused?.stale);
export const questions = () => inOrder().filter(isQuestion);
export const refusals = () => inOrder().filter((tap) => tap.refused && !isQuestion(tap));

export const sendNow = (tap) => keep({ ...tap, refused: null, meantAt: now() });

/** Answers a question with yes. The tap still counts from when it was made. */
export function insist(tap) {
  discard(tap);
  sendNow({ ...tap, body: { ...tap.body, key: newKey() }, insisted: true });
  flush();
}

/** Makes a tap again, now that the officer has read the news that it had missed. */
export function repeat(tap) {
  discard(tap);
  const { seq: seen, history } = state.board;
  post({ ...tap, refused: null, resent: false, body: { ...tap.body, key: newKey(), seen, history } });
}

/** Whether it only vouches for people, with nothing in it that others must hear. */
function isGoodNews({ body }) {
  const size = ({ members, unit }) => (members ?? state.latest.unit.get(unit)?.members)?.length;
  const isPlain = (step) => step.count === size(step) && !step.trouble && !step.injury && !step.low_air;
  return stepsOf(body).every(
    (step) => step.do === "confirm" || step.do === "check_in" || (step.do === "report" && isPlain(step)),
  );
}

/** A held tap keeps back only the answers to the PAR that it would open. */
function next(open) {
  if (onStandby()) return null;
  const heldRoll = open.findIndex((tap) => isHeld(tap) && has(OPEN_A_PAR, tap));
  return open.find((tap, index) => !isHeld(tap) && !(heldRoll >= 0 && index > heldRoll && isGoodNews(tap)));
}

function deliver(tap) {
  const hasMovedOn = isLate(tap) || inOrder().some((each) => isOpen(each) && each.turn > tap.turn);
  const mayAsk = !tap.insisted && !tap.resent && !(has(PAST_ASKING, tap) && hasMovedOn);
  const when = tap.route === "commands" && { made_at: tap.madeAt, term: tap.term, ask: mayAsk || undefined };
  return request(`${INCIDENT}/${tap.route}`, { ...tap.body, ...when });
}

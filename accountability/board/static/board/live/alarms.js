// Which alarms are ringing. Silence belongs to one alarm on this screen, and ends when its cause does.

import { redraw, state } from "../state.js";
import { isHeld, questions, unsent } from "./outbox.js";
import { isArmed, play, TONES } from "./tones.js";

// Each alarm's tone, the most urgent first.
const TONE_OF = {
  mayday: "mayday",
  reentry: "reentry",
  unaccounted: "unaccounted",
  count_mismatch: "doubt",
  left_behind: "doubt",
  conflict: "doubt",
  badge_of_missing: "doubt",
  injury: "doubt",
  air: "air",
  stale: "stale",
  held: "stale",
  gap: "stale",
  no_standby: "par_due",
  par_due: "par_due",
};
const KINDS = Object.keys(TONE_OF);
const keyOf = ({ kind, subject }) => `${kind} ${subject}`;

let standing = [];
let silenced = new Set();
let played = { kind: null, at: 0 };

export function noteAlarms(board, stale) {
  // One person rings one alarm: the gravest.
  const isEcho = (alert) => {
    const member = board.member.get(alert.subject);
    const isGraver = ({ kind }) => KINDS.includes(kind) && KINDS.indexOf(kind) < KINDS.indexOf(alert.kind);
    return member?.alerts.includes(alert) && (member.standing === "mayday" || member.alerts.some(isGraver));
  };
  const held = stale ? [] : [...unsent().filter(isHeld), ...(state.sheet ? [] : questions())];
  standing = [
    ...board.maydays.filter(({ unsent }) => !unsent).map(({ id }) => ({ kind: "mayday", subject: id })),
    ...board.alerts.filter((alert) => KINDS.includes(alert.kind) && !isEcho(alert)),
    ...(stale ? [{ kind: "stale", subject: null }] : []),
    ...held.map(({ body }) => ({ kind: "held", subject: body.key })),
  ].filter(() => !board.closed);
  silenced = new Set(standing.map(keyOf).filter((key) => silenced.has(key)));
}

export const isRinging = (alarm) => !silenced.has(keyOf(alarm));

/** The ringing alarms of the most urgent kind, which is the one that is heard. */
export function loudest() {
  const ringing = standing.filter(isRinging);
  const kind = KINDS.find((each) => ringing.some((alarm) => alarm.kind === each));
  return ringing.filter((alarm) => alarm.kind === kind);
}

export function silence(...alarms) {
  for (const alarm of alarms) silenced.add(keyOf(alarm));
  redraw();
}

export function ring() {
  const kind = TONE_OF[loudest()[0]?.kind];
  const at = performance.now() / 1000;
  if (!kind || !isArmed() || (kind === played.kind && at < played.at + TONES[kind].everyS)) return;
  played = { kind, at };
  play(kind);
}

// Turns a touch into a command for the outbox.

import { newKey, pause } from "../lib/http.js";
import { parOnScreen, state } from "../state.js";
import { ageS, now } from "./link.js";
import { discard, post, questions, refusals, unsent } from "./outbox.js";

// With the link down this long, nobody should be kept waiting for an answer.
const NO_HOPE_S = 4;
const DOUBLE_TAP_S = 3;
// These vouch for people or end something, so they hold only for the PAR that their sender saw.
const OF_ONE_PAR = new Set(
  "report division_report unit_outside confirm check_in resolve_mayday par complete close_par allow_reentry".split(" "),
);

let parAtPress = 0;
for (const press of ["pointerdown", "keydown"]) {
  addEventListener(
    press,
    () => {
      parAtPress = parOnScreen();
    },
    true,
  );
}
// Assistive technology clicks without a press.
addEventListener(
  "click",
  (event) => {
    if (event.detail === 0) parAtPress = parOnScreen();
  },
  true,
);

export const isPending = (command) => unsent().some(({ id }) => id === JSON.stringify(command));

/** Another mayday for nobody in particular may be another caller. Any other repeat is the same tap. */
function isRepeat(id, body) {
  const last = unsent().pop();
  if (last?.id !== id || last.body.if_par !== body.if_par) return false;
  return body.do !== "mayday" || Boolean(body.member) || now() - last.madeAt < DOUBLE_TAP_S;
}

/** Resolves to `{ stored }` once the board shows it, to `{ refused }`, or to `{}` if it must wait in the outbox. */
export async function send(label, command, { par = parAtPress, route = "commands" } = {}) {
  const id = JSON.stringify(command);
  const ofOnePar = OF_ONE_PAR.has(command.do) || command.place === "outside";
  const body = { ...command, key: newKey(), ...(ofOnePar && { if_par: par }) };
  if (isRepeat(id, body)) return {};
  for (const tap of [...refusals(), ...questions()]) if (tap.id === id) discard(tap);
  const answered = post({ id, label, route, body });
  const answer = ageS() > NO_HOPE_S ? null : await answered;
  if (answer?.body.ask) dispatchEvent(new CustomEvent("question", { detail: body.key }));
  if (!answer?.ok) return answer ? { refused: answer.body } : {};
  while (state.board.seq < answer.body.seq && ageS() < NO_HOPE_S) await pause(30);
  return { stored: answer.body };
}

// Turns a touch into a command for the outbox.

import { newKey, pause } from "../lib/http.js";
import { state } from "../state.js";
import { ageS, now } from "./link.js";
import { discard, outbox, post, questions, refusals, unsent } from "./outbox.js";

// With the link down this long, nobody should be kept waiting for an answer.
const NO_HOPE_S = 4;
const DOUBLE_TAP_S = 3;

// It outlasts a reload, so that this tablet's own queued taps are never news to it.
const sender = outbox.inOrder().pop()?.body.sender ?? newKey();

/** Rule 15: a tap answers only the board that its sender had seen. */
export const onScreen = () => ({ seen: state.board?.seq, history: state.board?.history });

let sawAtPress = {};
function notePress() {
  sawAtPress = onScreen();
}
addEventListener("pointerdown", notePress, true);
addEventListener("keydown", notePress, true);
// Assistive technology clicks without a press.
addEventListener("click", ({ detail }) => detail === 0 && notePress(), true);

export const isPending = (command) => unsent().some(({ id }) => id === JSON.stringify(command));

function isRepeat(id) {
  const last = unsent().pop();
  return last?.id === id && now() - last.madeAt < DOUBLE_TAP_S;
}

/**
 * Resolves to `{ stored }` once the board shows it, to `{ refused }`, or to `{}` if it must wait in the outbox.
 * @param {string} label
 * @param {Command} command
 * @param {{ saw?: object, route?: string, riders?: object[] }} [how] `riders` are those whom an arrival should bring.
 */
export async function send(label, command, { saw = sawAtPress, route = "commands", riders } = {}) {
  const id = JSON.stringify(command);
  if (isRepeat(id)) return {};
  const body = { ...command, key: newKey(), ...(route === "commands" && { ...saw, sender }) };
  for (const tap of [...refusals(), ...questions()]) if (tap.id === id) discard(tap);
  const answered = post({ id, label, route, body, riders });
  const answer = ageS() > NO_HOPE_S ? null : await answered;
  if (answer?.body.ask || answer?.body.stale) dispatchEvent(new CustomEvent("question", { detail: body.key }));
  if (!answer?.ok) return answer ? { refused: answer.body } : {};
  while (state.board.seq < answer.body.seq && ageS() < NO_HOPE_S) await pause(30);
  return { stored: answer.body };
}

// @ts-check
// What the officer has touched last. It lapses, so that a forgotten crew does not go along with the next one.

import { byRank, idsOf } from "../people.js";
import { redraw, state } from "../state.js";

export const LAPSES_MS = 20_000;

let touchedAtMs = 0;
addEventListener("pointerdown", () => keepHold(), true);
addEventListener("keydown", ({ key }) => (key === "Escape" && !state.sheet ? putDown() : keepHold()), true);

function keepHold() {
  touchedAtMs = performance.now();
}

/** @param {Hand | null} hand */
export function hold(hand) {
  state.hand = hand?.mode === "lane" || hand?.ids.length ? hand : null;
  keepHold();
  redraw();
}

export const putDown = () => hold(null);

export function letLapse() {
  if (state.hand && !state.sheet && performance.now() - touchedAtMs > LAPSES_MS) putDown();
}

/** The ids of those who will go to the next lane that is touched. */
export const picked = () => (state.hand?.mode === "picked" ? state.hand.ids : []);

/** @param {string[]} ids */
export function pickUp(ids) {
  const before = state.hand?.mode === "picked" ? state.hand : null;
  hold({ ...before, mode: "picked", ids: [...new Set([...picked(), ...ids])] });
}

/** @param {Crew} crew */
export function toggleCrew({ members }) {
  const ids = idsOf(members);
  if (!ids.some((id) => picked().includes(id))) return pickUp(ids);
  hold({ mode: "picked", ids: picked().filter((id) => !ids.includes(id)) });
}

/**
 * The first name that is touched is taken alone. Later ones join it or leave it.
 * @param {Crew} crew
 * @param {string} id
 */
export function toggleName({ members }, id) {
  const chosen = state.hand?.byNumber || picked().length === members.length ? [] : picked();
  const ids = chosen.includes(id) ? chosen.filter((each) => each !== id) : [...chosen, id];
  hold({ mode: "picked", ids: ids.length ? ids : idsOf(members) });
}

/**
 * For when the radio gives a number and no names. The officer is taken to go, and the driver to stay.
 * @param {Crew} crew
 * @param {number} count
 */
export const takeOnly = ({ members }, count) =>
  hold({ mode: "picked", ids: idsOf(byRank(members).slice(0, count)), byNumber: true });

/**
 * The crews in the hand, each with those of its members alone. `whole` is the crew on its chip.
 * @param {Board} board
 * @returns {(Crew & { whole: Crew })[]}
 */
export function heldCrews(board) {
  const ids = state.hand?.ids ?? [];
  return board.worksheet.crews
    .map((whole) => ({ ...whole, whole, members: whole.members.filter(({ id }) => ids.includes(id)) }))
    .filter(({ members }) => members.length)
    .sort((a, b) => ids.indexOf(a.members[0].id) - ids.indexOf(b.members[0].id));
}

/** @param {Crew[]} crews */
export const membersIn = (crews) => crews.flatMap(({ members }) => members);

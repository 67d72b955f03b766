// @ts-check
// Answers that stand in the side column: a supervisor's for several crews, and the roll of a PAR of some lanes only.

import { control } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted } from "../lib/format.js";
import { justMoved } from "../lib/steady.js";
import { isPending, send } from "../live/taps.js";
import { together } from "../people.js";
import { showCompany } from "../sheets/company.js";
import { fullReport, wantsDetails } from "../sheets/report.js";
import { mayCommand } from "../state.js";
import { keys } from "../worksheet/panel.js";
import { confirmButton, placeStated, unsentOn } from "./confirm.js";
import { whereOf } from "./roll.js";

/** @param {Part} part */
const isOwing = (part) => part.called.length > 0 && !part.finished && !unsentOn(part);

/**
 * One touch for a supervisor who has counted all their crews. It leaves out any crew that is flagged.
 * @param {Board} board
 */
export function supervisorKeys(board) {
  if (!board.parOpen || wantsDetails(board)) return null;
  /** @param {Member} supervisor */
  function key(supervisor) {
    const isTheirs = (/** @type {Part} */ { called }) =>
      called.some(({ id }) => id === supervisor.id) || called.every((member) => member.supervisor === supervisor.id);
    const parts = board.parts.filter((part) => isOwing(part) && part.plain && isTheirs(part));
    if (parts.length < 2) return null;
    const command = together(
      parts.map(({ called }) => ({ ...fullReport(board, called), do: "report", supervisor: true })),
    );
    const label = `${supervisor.unit ?? supervisor.name} has ${board.words.par} on`;
    const crews = parts.map((part) => `${part.unit} ${part.called.length} ${placeStated(board, part)}`).join(", ");
    const onclick = (/** @type {Event} */ { currentTarget }) =>
      justMoved(currentTarget) || send(`${label} ${crews}`, command);
    const props = { key: supervisor.id, class: "settling", "data-one-touch": crews, "aria-busy": isPending(command) };
    return control([h("b", label), " ", h("small", crews)], onclick, props);
  }
  const ids = new Set(board.members.map(({ supervisor }) => supervisor));
  return keys("whole", null, board.members.filter(({ id }) => ids.has(id)).map(key));
}

/**
 * @param {Board} board
 * @param {Part} part
 */
const confirmWords = (board, part) => [
  h("b", `Confirm ${part.unit}, ${part.called.length}`),
  h("small", dotted(whereOf(board, part), placeStated(board, part))),
];

/**
 * A crew that has answered keeps its row, so that the next does not slide under the finger.
 * @param {Board} board
 */
export function rollKeys(board) {
  if (!board.parOpen || !mayCommand()) return null;
  /** @param {Part} part */
  function key(part) {
    const { key, unit, finished, plain } = part;
    if (part.members.some(({ stillIn }) => stillIn)) return h("p.still-in", { key }, h("b", `${unit} answered inside`));
    if (finished) return h("p.reached", { key }, h("b", `${unit} has answered`));
    if (plain && isOwing(part)) return confirmButton(board, part, confirmWords(board, part));
    return control(`${unsentOn(part) ? "Unsent:" : "Check"} ${unit}`, () => showCompany(unit), { key });
  }
  const called = board.parts.filter(({ called }) => called.length);
  return keys("pair", `${board.words.par} ${board.par?.number}`, called.map(key));
}

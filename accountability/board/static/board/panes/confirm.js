// The one touch that enters an officer's full count.

import { button } from "../controls.js";
import { justMoved } from "../lib/steady.js";
import { unsent } from "../live/outbox.js";
import { send } from "../live/taps.js";
import { stepsOf } from "../people.js";
import { askReport, expectedPlace, fullReport, wantsDetails, zoneWord } from "../sheets/report.js";
import { namedBy } from "../unsent-view.js";

const ANSWERS = new Set(["report", "confirm", "check_in", "missing", "mayday"]);

/** The latest answer for any of these members, in the PAR on screen, that the board does not show yet. */
export function unsentOn({ members }) {
  let latest = null;
  for (const tap of unsent()) {
    for (const step of stepsOf(tap.body)) {
      if (step.do === "order" || step.do === "par") latest = null;
      else if (ANSWERS.has(step.do) && namedBy({ members }, step).length) latest = tap;
    }
  }
  return latest;
}

export const unsentWord = ({ stored }) => (stored ? "Sent" : "Unsent");

/** Where the touch will say that the crew is, such as "outside" or "at Stair A". */
export function placeStated(board, { called }) {
  const { zone, position } = expectedPlace(board, called);
  return position ? `at ${position}` : zoneWord(zone);
}

/** @type {(board: Board, part: Part, content?: unknown, classes?: string) => unknown} */
export function confirmButton(board, part, content = undefined, classes = "") {
  const { unit, called } = part;
  const label = `Confirm ${unit}, ${called.length}`;
  const place = placeStated(board, part);
  // If it has just moved, the finger may have been meant for another: ask, rather than vouch or do nothing.
  function confirm({ currentTarget }) {
    if (justMoved(currentTarget)) askReport(unit, called);
    else if (wantsDetails(board)) askReport(unit, called, called.length);
    else send(label, fullReport(board, called));
  }
  const ready = called.every(({ standing }) => standing === "seen" || standing === "confirmed");
  return button(content ?? `${label} ${place}`, confirm, {
    key: `confirm ${board.par.number} ${part.key}`,
    class: `${classes} confirm settling ${ready ? "primary" : ""}`,
    "aria-label": `${label} ${place}`,
    "data-one-touch": `${called.length} ${place}`,
  });
}

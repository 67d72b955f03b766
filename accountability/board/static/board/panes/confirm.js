// The one touch that enters an officer's full count.

import { button } from "../controls.js";
import { justMoved } from "../lib/steady.js";
import { unsent } from "../live/outbox.js";
import { send } from "../live/taps.js";
import { askReport, fullReport, wantsDetails } from "../sheets/report.js";

/** The latest tap about these members of a company that the board does not show yet. */
export function unsentOn({ unit, members }) {
  const isHere = (id) => members.some((member) => member.id === id);
  const concerns = ({ body }) =>
    isHere(body.member) ||
    (body.unit === unit && (!body.members || body.members.some((each) => isHere(each.id ?? each))));
  return unsent().filter(concerns).pop();
}

export const unsentWord = ({ stored }) => (stored ? "Sent" : "Unsent");

export function confirmButton(board, { unit, called }, content, classes) {
  const label = `Confirm ${unit}, ${called.length}`;
  // If it has just moved, the finger may have been meant for another: ask, rather than vouch or do nothing.
  function confirm({ currentTarget }) {
    if (justMoved(currentTarget)) askReport(unit, called);
    else if (wantsDetails(board)) askReport(unit, called, called.length);
    else send(label, fullReport(board, unit, called));
  }
  const ready = called.every(({ standing }) => standing === "seen" || standing === "confirmed");
  return button(content, confirm, {
    key: `confirm ${board.par.number}`,
    class: `${classes} confirm settling ${ready ? "primary" : ""}`,
    "aria-label": label,
    "data-one-touch": called.length,
  });
}

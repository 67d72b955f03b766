// Below what is urgent: who has not answered, the lesser alerts, and who is inside.

import { opener } from "../controls.js";
import { h } from "../lib/dom.js";
import { groupBy } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isFlagged, isIn } from "../model.js";
import { byCompany } from "../ranks.js";
import { stayOutTile } from "../sheets/par.js";
import { openSheet } from "../sheets/sheet.js";
import { isWall } from "../state.js";
import { proposalCard, proposalsOf } from "../worksheet/proposals.js";
import { asides, commandKeys, needs, opening } from "../worksheet/side.js";
import { alertCard } from "./alerts.js";
import { rollKeys, supervisorKeys } from "./answers.js";
import { companyFlags, flag, flagChips } from "./flags.js";
import { maydayDetails } from "./mayday.js";
import { people } from "./people.js";
import { setupCard } from "./setup.js";

const MOST_LARGE_FLAGS = 2;
const MOST_COMPANY_FLAGS = 3;
const MOST_ALERT_CARDS = 2;
const MOST_NAMED = 12;
const LAST_FEW = 3;
const NOT_OUT = "Not out yet";

export function attention(board, besideLanes) {
  const { others, minor } = board.ranks;
  const card = (alert) => alertCard(board, alert);
  return [
    overdue(board),
    others.length > MOST_ALERT_CARDS && !isWall ? manyAlerts(others) : others.map(card),
    besideLanes
      ? working(board)
      : [
          details(board),
          supervisorKeys(board),
          waiting(board),
          clearOfIt(board),
          board.calling && outcome(board),
          needs(board),
        ],
    minor.map(card),
    asides(board),
  ];
}

function working(board) {
  return [
    !board.maydays.length && [supervisorKeys(board), rollKeys(board)],
    board.calling && !board.parOpen && stayOut(board),
    proposalsOf(board).map(proposalCard),
    needs(board),
    details(board),
    opening(board),
    setupCard(board),
    commandKeys(board),
  ];
}

const details = (board) => board.maydays.map((mayday) => maydayDetails(board, mayday));
const stayOut = (board) => h("div.tiles", stayOutTile(board));

/** In one line, so that they bury nobody. */
function manyAlerts(alerts) {
  const list = () =>
    openSheet("Alerts", (board) => {
      const cards = board.ranks.others.map((alert) => alertCard(board, alert));
      return cards.length > 0 && h("div.urgent-cards", cards);
    });
  const texts = alerts.map(({ text }) => text).join("; ");
  return opener(
    "danger-line.warning",
    list,
    {},
    icon("warning"),
    h("span", h("b", `${alerts.length} alerts:`), " ", texts),
  );
}

function overdue(board) {
  const { overdue, missing } = board.ranks;
  const flagged = overdue.length + missing.length + board.maydays.length;
  if (flagged <= MOST_LARGE_FLAGS) return overdue.map((member) => flag(board, member));
  if (byCompany(overdue).length <= MOST_COMPANY_FLAGS) return companyFlags(board, overdue);
  return flagChips("have not answered in time", overdue, "unaccounted");
}

function waiting(board) {
  const { waiting } = board.ranks;
  const heading = (member) => {
    if (!isIn(member)) return "Yet to answer";
    if (member.rescue) return "Inside for the rescue";
    return member.must_leave ? NOT_OUT : "Yet to answer";
  };
  const lists = groupBy(waiting, heading);
  return [NOT_OUT, "Inside for the rescue", "Yet to answer"].map((title) => {
    const members = lists.get(title) ?? [];
    return members.length > MOST_NAMED
      ? flagChips(title.toLowerCase(), members, "waiting")
      : people(board, title, members, title === NOT_OUT && members.length <= LAST_FEW);
  });
}

function clearOfIt({ ranks: { clear } }) {
  const title = "Clear of the hazard zone, yet to answer";
  const list = () => openSheet(title, (board) => people(board, "Yet to answer", board.ranks.clear));
  const who =
    clear.length > LAST_FEW ? byCompany(clear).map(([unit]) => unit ?? "no company") : clear.map(({ name }) => name);
  return (
    clear.length > 0 &&
    opener(
      "clear-line",
      list,
      { class: clear.some(isFlagged) && "late" },
      h("b", `${clear.length} clear of the hazard zone ${clear.length > 1 ? "have" : "has"} not answered`),
      " ",
      h("span", who.join(", ")),
    )
  );
}

function outcome(board) {
  const { members, par, parOpen, words } = board;
  const isOwed = (member) => isFlagged(member) || member.standing === "waiting" || member.standing === "conflict";
  if (board.maydays.length || members.some(isOwed) || board.parts.some(({ short }) => short)) return null;
  const seen = members.filter(({ standing }) => standing === "seen").length;
  if (seen)
    return verdict("seen", `${seen} seen by tag only`, "Get each officer's head count, and confirm the company.");
  if (!par.total) return verdict("waiting", `Nobody is in this ${words.par}`, "Add the companies on scene.");
  const scope = par.divisions ? `Everyone in ${par.divisions.join(", ")}` : "Everyone";
  const next = parOpen ? (par.blocked ?? `Complete the ${words.par}.`) : `The ${words.par} ended ${par.state}.`;
  if (board.doubted) return null;
  const rescuers = members.filter(({ stillIn }) => stillIn).length;
  if (rescuers) return verdict("inside", `${rescuers} still inside for the rescue`, `${scope} has answered. ${next}`);
  return [verdict("confirmed", `${scope} is confirmed`, next), stayOut(board)];
}

function verdict(standing, title, text) {
  return h("div.verdict", { class: standing }, icon(standing), h("h2", title), h("p", text));
}

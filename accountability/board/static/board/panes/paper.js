// The printed sheet. It is drawn from the last board, so it needs no server.

import { ages, mark } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, groupBy, span, timeOfDay } from "../lib/format.js";
import { ageS, isStale } from "../live/link.js";
import { unsent } from "../live/outbox.js";
import { isFlagged, membersOf } from "../model.js";
import { maydayFacts } from "../sheets/mayday.js";

const BLANK_ROWS = 4;

export function paper(board) {
  const { order, par, words } = board;
  const asOf = timeOfDay(board, board.t);
  const accounted = par && (par.counts.confirmed ?? 0) + (par.counts.seen ?? 0);
  const flagged = board.members.filter(isFlagged);
  const byUnit = groupBy(board.members, ({ unit }) => board.unit.has(unit));
  const companies = [...board.callingOrder.map((unit) => membersOf(board, unit)), byUnit.get(false) ?? []];
  return [
    h("h2", dotted(board.incident.practice && "Practice", board.name, board.address)),
    h("p", dotted(`Incident ${board.incident.number}`, board.incident.opened_at.slice(0, 10), board.policy.title)),
    h(
      "p.as-of",
      `As of ${asOf}; ages count back from then`,
      isStale() && ` (the board had lost the server for ${span(ageS())})`,
    ),
    h(
      "p",
      dotted(
        order ? `${order.name} ordered ${timeOfDay(board, order.given_at)}` : "No order stands",
        order?.divisions?.join(", "),
        board.calling && `${words.par} ${par.number} ${par.state}: ${accounted} of ${par.total} accounted`,
        `${board.members.length} on scene`,
        board.commander && `Command: ${board.commander}`,
        board.strategy,
      ),
    ),
    unsent().map(({ label, stored }) => h("p.as-of", `${stored ? "Not shown below" : "Not sent"}: ${label}`)),
    board.maydays.map((mayday) =>
      h("section", h("h3", `${words.mayday} at ${timeOfDay(board, mayday.declared_at)}`), maydayFacts(board, mayday)),
    ),
    flagged.length > 0 && [h("h3", "Not accounted for"), table(board, [flagged], 0)],
    board.alerts.filter(({ kind }) => kind !== "unaccounted").map(({ text }) => h("p", `! ${text}`)),
    h("h3", "Everyone, in calling order"),
    table(board, companies, BLANK_ROWS),
  ];
}

function table(board, groups, blanks) {
  const headings = ["Unit", "Name", "Task", "State", "Last known", ...Array(3).fill(`${board.words.par} at`)];
  const cells = (...texts) => headings.map((_, column) => h("td", texts[column]));
  const row = (member) =>
    h(
      "tr",
      { class: isFlagged(member) && "flagged" },
      cells(member.unit, member.name, member.task, mark(board, member), [
        member.last_known,
        h("small", ages(member, board.t)),
      ]),
    );
  return h(
    "table",
    h(
      "thead",
      h(
        "tr",
        headings.map((heading) => h("th", heading)),
      ),
    ),
    groups.map((members) => h("tbody", members.map(row))),
    h(
      "tbody",
      Array.from({ length: blanks }, () => h("tr", cells())),
    ),
  );
}

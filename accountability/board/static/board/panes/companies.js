// The PAR's roll: a passport for each part of each company, in calling order.

import { clocksOf } from "../clocks.js";
import { mark, nameOf, opener } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isFlagged, isIn } from "../model.js";
import { showCompany } from "../sheets/company.js";
import { mayCommand } from "../state.js";
import { confirmButton, placeStated, unsentOn, unsentWord } from "./confirm.js";
import { personRow } from "./people.js";
import { roll, whereOf } from "./roll.js";

const MOST_CARDS = 6;

export const isTiled = ({ parts }) => parts.length > MOST_CARDS;

export function companies(board) {
  if (isTiled(board)) return roll(board);
  const loose = board.members.filter(({ unit }) => !board.unit.has(unit));
  return [
    h(
      "div.divisions",
      board.parts.map((part) => slot(board, part)),
    ),
    loose.length > 0 &&
      h(
        "section.people",
        h("h2", "With no company"),
        loose.map((each) => personRow(board, each)),
      ),
  ];
}

function slot(board, part) {
  const interior = part.members.some(isIn);
  const where = h("span.where", whereOf(board, part) || "Not assigned");
  return h(
    "div.slot",
    { key: part.key, class: interior && "interior" },
    h("h2.heading", interior && icon("inside"), where, clocks(board, part)),
    passport(board, part),
  );
}

function clocks(board, { members }) {
  const inside = clocksOf(board, members);
  const air = inside?.air && h("span", { class: `air-${inside.air.level}` }, `air ${inside.air.text}`);
  return inside && h("span.clocks", span(inside.inS), " ", air);
}

function passport(board, crew) {
  const { unit, members, size, finished, plain, turn } = crew;
  const tone =
    (members.some(isFlagged) && "flagged") ||
    (!plain && "doubted") ||
    (finished && !members.some(({ stillIn }) => stillIn) && "finished");
  const [first] = members;
  const part = members.length < size && `${members.length} of ${size}`;
  return h(
    "article.passport",
    { class: tone, "aria-label": unit },
    opener(
      "crew",
      () => showCompany(unit),
      {},
      h(
        "span.title",
        nameOf(unit),
        h(
          "span.task",
          dotted(part, first?.rescue && first.task !== "Rescue" && "Rescue", first?.task, board.unit.get(unit).agency),
        ),
        turn > 0 && h("span.turn", h("span.visually-hidden", "Called "), turn),
      ),
      members.map((member) =>
        h(
          "span.member",
          { key: member.id, class: member.stillIn ? "inside" : member.standing },
          h("span.name", member.name, member.unsure && "?"),
          mark(board, member),
        ),
      ),
    ),
    footer(board, crew),
  );
}

function footer(board, part) {
  const { unit, called, members, short } = part;
  const { position, status, outside_at, reported_at, assigned_at } = board.unit.get(unit);
  // What the officer said before the latest assignment no longer says where the crew is.
  const isCurrent = (at) => at !== null && at >= assigned_at;
  const boundFor = members.find(({ coming_out }) => coming_out)?.assigned?.division;
  const said = dotted(
    boundFor && `Coming out to ${boundFor}`,
    isCurrent(outside_at) && !part.finished && "Says outside",
    ...([outside_at, reported_at].some(isCurrent) ? [position, status] : []),
  );
  const waiting = unsentOn(part);
  const look = (classes, ...content) => opener(`foot.${classes}`, () => showCompany(unit), {}, content);
  if (waiting) return look("unsent", h("b", unsentWord(waiting)), " ", h("small", waiting.label));
  if (short) {
    const count = short.count === short.expected ? "In trouble" : `Counted ${short.count} of ${short.expected}`;
    return look("short", h("b", icon("warning"), count), " ", h("small", said || "Tap to check names"));
  }
  if (part.finished && members.some(({ stillIn }) => stillIn))
    return h("p.foot.short", h("b", icon("inside"), "Answered, still inside"), h("small", said));
  if (part.finished) return h("p.foot", h("b", icon("confirmed"), `All ${called.length} confirmed`), h("small", said));
  if (!called.length) return h("p.foot", h("b", "Not called"), h("small", said));
  if (!mayCommand()) return h("p.foot", h("b", "Not yet confirmed"), h("small", said));
  if (!part.plain) return look("check", h("b", "Check ", nameOf(unit)), " ", h("small", said || "Someone is flagged"));
  const content = [
    h("b", "Confirm ", nameOf(unit), `· ${called.length}`),
    h("small", dotted(placeStated(board, part), said)),
  ];
  return confirmButton(board, part, content, "foot");
}

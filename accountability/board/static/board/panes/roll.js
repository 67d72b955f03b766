// A large fire's PAR on one screen: a tile for each part of each company, in calling order.

import { clocksOf } from "../clocks.js";
import { button, hasLongName, nameOf, opener } from "../controls.js";
import { h } from "../lib/dom.js";
import { counted, dotted, span } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import { isIn, placeName, wordFor } from "../model.js";
import { showCompany } from "../sheets/company.js";
import { openSheet } from "../sheets/sheet.js";
import { isWall, mayCommand, redraw, state } from "../state.js";
import { confirmButton, placeStated, unsentOn, unsentWord } from "./confirm.js";
import { people } from "./people.js";

const MOST_ON_ONE_SCREEN = 30;
const NEXT_SHOWN = 4;

const accountedIn = (called) => called.filter(({ standing }) => standing === "seen" || standing === "confirmed").length;
const columnsFor = (count) => (count <= 12 ? 3 : count <= 20 ? 4 : 5);

export const whereOf = (board, { members }) => (members[0].at_pump ? "Pump" : placeName(board, members[0]));

export function roll(board) {
  const many = board.parts.length > MOST_ON_ONE_SCREEN;
  const isAway = ({ key, finished }) => many && finished && (isWall || state.putAway.has(key));
  const shown = board.parts.filter((company) => !isAway(company));
  const columns = columnsFor(board.parts.length + Math.min(1, looseOf(board).length));
  return [
    many && tidier(board, board.parts.length - shown.length),
    h(
      "div.roll",
      { class: `of-${columns}`, vars: { columns } },
      shown.map((company) => companyTile(board, company)),
      looseTile(board),
    ),
  ];
}

/** Finished tiles leave only when asked, since their going moves the rest. */
function tidier({ parts: companies }, away) {
  const finished = companies.filter((company) => company.finished);
  const putAway = (some) => () => {
    state.putAway = new Set(some.map(({ key }) => key));
    redraw();
  };
  const called = companies.filter(({ called }) => called.length);
  return h(
    "div.tidier",
    h("p", `${finished.length} of ${counted(called.length, "crew")} finished`),
    !isWall && [
      away > 0 && button("Show all", putAway([])),
      button("Put finished away", putAway(finished), { disabled: finished.length === away }),
    ],
  );
}

/** `[tone, icon, word]` for whoever in the company is worst off. */
function worstOf(board, { members, called, short }) {
  const having = (standing) => members.filter((member) => member.standing === standing);
  const missing = having("unaccounted").filter((member) => member.missing).length;
  const overdue = having("unaccounted");
  const inside = having("waiting").find(isIn);
  if (having("mayday").length) return ["mayday", "mayday", board.words.mayday];
  if (missing) return ["missing", "unaccounted", `${missing} missing`];
  if (short) return ["doubt", "warning", short.count < short.expected ? "Short count" : "Wrong count"];
  if (members.some(({ doubted }) => doubted))
    return ["doubt", "conflict", having("conflict").length ? "Conflict" : "Left inside"];
  if (overdue.some(({ clear }) => !clear)) return ["overdue", "unaccounted", "Unaccounted"];
  if (overdue.length) return ["unanswered", "unaccounted", "No answer"];
  if (!called.length) return ["uncalled", "unknown", members[0].zone === "away" ? "Away" : "Not called"];
  if (members.some(({ stillIn }) => stillIn)) return ["in", "inside", "In, answered"];
  if (inside) return ["in", inside.where, wordFor(board, inside.where)];
  const least = ["waiting", "seen"].find((standing) => having(standing).length) ?? "confirmed";
  return [least, least, least === "confirmed" && members.some(isIn) ? "OK, inside" : wordFor(board, least)];
}

function companyTile(board, company) {
  const { unit, members, called, short, turn, key, plain, finished } = company;
  const [tone, picture, word] = worstOf(board, company);
  const waiting = unsentOn(company);
  const count = short ? `${short.count} of ${short.expected}` : `${accountedIn(called)} of ${called.length}`;
  const { assigned_at, arrived_at } = board.unit.get(unit);
  const inside = clocksOf(board, members);
  const air = inside?.air?.level !== "ok" && inside?.air;
  const clock = [
    span(inside?.inS ?? now() - (assigned_at ?? arrived_at ?? now())),
    " ",
    air && h("span", { class: `air-${air.level}` }, "air"),
  ];
  const oneTouch = mayCommand() && called.length > 0 && plain && !finished && !waiting;
  const where = whereOf(board, company);
  return h(
    "article.tile",
    { key, class: `is-${tone} ${waiting ? "unsent" : ""} ${oneTouch ? "to-confirm" : ""}`, "aria-label": unit },
    opener(
      "crew",
      () => showCompany(unit),
      {},
      h(
        "span.title",
        turn > 0 && h("span.turn", h("span.visually-hidden", "Called "), turn),
        nameOf(unit),
        !hasLongName(unit) && h("span.task", where),
      ),
      h("b.count", called.length ? count : counted(members.length, "member")),
      h("span.state", icon(picture), word),
      waiting
        ? h("b.clock", dotted(unsentWord(waiting), waiting.body.count))
        : h("span.clock", hasLongName(unit) && where ? where : clock),
    ),
    oneTouch &&
      confirmButton(board, company, [
        h("small", "Confirm"),
        h("b", called.length),
        h("small", placeStated(board, company)),
      ]),
  );
}

const looseOf = ({ members, unit }) => members.filter((member) => !unit.has(member.unit));

/** Nobody answers for those with no company but themselves, so theirs has no Confirm. */
function looseTile(board) {
  const members = looseOf(board);
  if (!members.length) return null;
  const called = members.filter(({ status }) => status);
  const [tone, picture, word] = worstOf(board, { members, called });
  const list = () => openSheet("With no company", (latest) => people(latest, "Confirm each by name", looseOf(latest)));
  return h(
    "article.tile",
    { class: `is-${tone}`, "aria-label": "With no company" },
    opener(
      "crew",
      list,
      {},
      h("span.title", h("b", "No company")),
      h("b.count", `${accountedIn(called)} of ${called.length}`),
      h("span.state", icon(picture), word),
      h("span.clock", "By name"),
    ),
  );
}

/** For a screen that cannot show every company. */
export function nextToCall(board) {
  const toCall = board.parts.filter((company) => company.called.length && !company.finished && !unsentOn(company));
  const fresh = toCall.filter(
    ({ short, called }) => !short && called.some((each) => !each.missing && each.status !== "confirmed"),
  );
  const next = ({ unit, key }) => opener("next-company", () => showCompany(unit), { key }, nameOf(unit));
  return (
    board.parOpen && fresh.length > 0 && h("div.next-to-call", h("b", "Call"), fresh.slice(0, NEXT_SHOWN).map(next))
  );
}

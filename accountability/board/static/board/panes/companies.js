// One passport for each crew: by division, or in calling order during a PAR.

import { clocksOf, restOf } from "../clocks.js";
import { button, control, mark, nameOf, opener } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, groupBy, span } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import { isFlagged, placeName } from "../model.js";
import { showArrivals } from "../sheets/arrivals.js";
import { askAssignment } from "../sheets/assign.js";
import { showCompany } from "../sheets/company.js";
import { mayCommand } from "../state.js";
import { personRow } from "./attention.js";
import { confirmButton, unsentOn, unsentWord } from "./confirm.js";
import { roll } from "./roll.js";

const MOST_CARDS = 6;

export const isTiled = ({ calling, companies }) => calling && companies.length > MOST_CARDS;

export function companies(board) {
  const loose = board.members.filter(({ unit }) => !board.unit.has(unit));
  return [
    isTiled(board) ? roll(board) : h("div.divisions", slots(board)),
    !isTiled(board) &&
      loose.length > 0 &&
      h(
        "section.people",
        h("h2", "With no company"),
        loose.map((each) => personRow(board, each)),
      ),
    !board.companies.length &&
      h(
        "div.empty",
        h("p", "No company is on scene yet."),
        control("Add companies", showArrivals, { class: "primary" }),
      ),
  ];
}

/** Each card stands under its division's name, so that divisions can share a row or run on to the next. */
function slots(board) {
  const all = board.companies.flatMap(({ crews, turn }) => crews.map((crew) => ({ ...crew, turn })));
  const risk = ([, [{ division }]]) => Number(board.hazardous.has(division));
  const byDivision = [...groupBy(all, (crew) => placeName(board, crew))].sort((a, b) => risk(b) - risk(a));
  const crews = board.calling ? all : byDivision.flatMap(([, some]) => some);
  return crews.map((crew, index) => {
    const row = board.divisions.find(({ name }) => name === crew.division);
    const interior = board.hazardous.has(crew.division);
    const title = [interior && icon("inside"), h("span.where", placeName(board, crew) || "Not assigned")];
    return h(
      "div.slot",
      { key: crew.key, class: interior && "interior" },
      index > 0 && placeName(board, crews[index - 1]) === placeName(board, crew)
        ? h("p.heading", title, clocks(board, crew))
        : h("h2.heading", title, h("small", dotted(row?.supervisor, row?.status)), clocks(board, crew)),
      passport(board, crew),
    );
  });
}

function clocks(board, { members }) {
  const [inside, rest] = [clocksOf(board, members), restOf(members)];
  if (!inside) return rest && h("span.clocks", h("span.rest", { class: `rest-${rest.rest}` }, rest.text));
  return h(
    "span.clocks",
    span(inside.inS),
    " ",
    inside.air && h("span", { class: `air-${inside.air.level}` }, `air ${inside.air.text}`),
  );
}

function passport(board, crew) {
  const { unit, members, size, finished, plain, turn } = crew;
  const tone = (members.some(isFlagged) && "flagged") || (!plain && "doubted") || (finished && "finished");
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
        h("span.member", { key: member.id, class: member.standing }, h("span.name", member.name), mark(board, member)),
      ),
    ),
    footer(board, crew),
  );
}

function footer(board, crew) {
  const { unit, called, members, size, short } = crew;
  const { position, status, outside_at, reported_at, assigned_at, arrived_at } = board.unit.get(unit);
  // What the officer said before the latest assignment no longer says where the crew is.
  const isCurrent = (at) => at !== null && at >= assigned_at;
  const boundFor = members.find(({ bound_for }) => bound_for)?.bound_for;
  const said = dotted(
    boundFor && `Told to go to ${boundFor}`,
    isCurrent(outside_at) && !crew.finished && "Says outside",
    ...([outside_at, reported_at].some(isCurrent) ? [position, status] : []),
  );
  const since = span(now() - (assigned_at ?? arrived_at));
  const waiting = unsentOn(crew);
  const look = (classes, ...content) => opener(`foot.${classes}`, () => showCompany(unit), {}, content);
  if (waiting) return look("unsent", h("b", unsentWord(waiting)), " ", h("small", waiting.label));
  if (short) {
    const count = `Counted ${short.count} of ${short.expected}`;
    return look("short", h("b", icon("warning"), count), " ", h("small", said || "Tap to check names"));
  }
  if (crew.finished) return h("p.foot", h("b", icon("confirmed"), `All ${called.length} confirmed`), h("small", said));
  const busy = `${assigned_at === null ? "On scene" : "Assigned"} for ${since}`;
  if (!mayCommand()) return h("p.foot", called.length > 0 && h("b", "Not yet confirmed"), h("small", said || busy));
  if (!called.length || (!board.parOpen && called.every(({ status }) => status === "confirmed"))) {
    const label = crew.division ? "Reassign" : "Assign";
    const part = members.length < size ? members.map(({ id }) => id) : null;
    return button([h("b", label), h("small", dotted(busy, said))], () => askAssignment(unit, part), {
      key: "assign",
      class: "foot",
      "aria-label": `${label} ${unit}`,
    });
  }
  if (!crew.plain) return look("check", h("b", "Check ", nameOf(unit)), " ", h("small", said || "Someone is flagged"));
  const content = [h("b", "Confirm ", nameOf(unit), `· ${called.length}`), h("small", said)];
  return confirmButton(board, crew, content, "foot");
}

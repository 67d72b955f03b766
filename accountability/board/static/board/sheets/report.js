import { h } from "../lib/dom.js";
import { isIn, membersOf } from "../model.js";
import { state } from "../state.js";
import {
  answered,
  choice,
  clearChoice,
  commandTile,
  countChoice,
  countsNear,
  form,
  hint,
  tiles,
  toCount,
} from "./fields.js";
import { openSheet } from "./sheet.js";

const POSITIONS = ["At the apparatus", "Side A", "Side B", "Side C", "Side D"];
const STATUSES = ["All well", "Low on air", "Injury", "Needs relief", "Still leaving"];

const idsOf = (members) => members.map(({ id }) => id);
const optionally = (label, demand) => (demand === "no" ? `${label} (optional)` : label);

/** Whether the procedure wants more of a report than its count. */
export const wantsDetails = ({ policy }) => policy.position !== "no" || policy.status !== "no";

/** Takes the crew's count in the same step as `command`. */
export function askCount(label, members, command) {
  const expected = members.length;
  const withCount = (text, count, props) => commandTile(text, null, { ...command, count }, { label, ...props });
  const others = countsNear(expected)
    .map(Number)
    .filter((count) => count !== expected);
  openSheet(label, () => [
    h("h3", "Head count, as the officer said it"),
    hint(members.map(({ name }) => name).join(", ")),
    tiles(withCount(`All ${expected}`, expected, { class: "wide primary" })),
    tiles(
      others.map((count) => withCount(String(count), count, { class: "company" })),
      withCount("No count yet"),
    ),
  ]);
}

/** The report that vouches for exactly these members of a company. */
export function fullReport(board, unit, members) {
  const isPart = members.length < membersOf(board, unit).length;
  return { do: "report", unit, count: members.length, ...(isPart && { members: idsOf(members) }) };
}

export function askReport(unit, only, count) {
  const crew = membersOf(state.board, unit);
  const called = crew.filter(({ status }) => status);
  const inside = crew
    .filter(isIn)
    .map(({ division }) => division)
    .filter(Boolean);
  const chosen = idsOf(only ?? (state.board.calling && called.length ? called : crew));
  const toCommand = ({ one, many }) => ({
    do: "report",
    unit,
    count: toCount(one("count")),
    position: one("position"),
    clear: one("clear") && true,
    status: one("status"),
    members: many("members")?.length === crew.length ? undefined : (many("members") ?? []),
  });
  openSheet(
    `${unit} reports`,
    (board) =>
      board.unit.has(unit) &&
      form(
        { submit: "Enter the report", label: `${unit}'s report`, toCommand },
        countChoice(
          `Head count, as the officer said it${board.policy.count === "optional" ? " (optional)" : ""}`,
          chosen.length,
          {
            needed: board.policy.count !== "optional",
            chosen: [String(count)],
          },
        ),
        hint("A count that differs from the board confirms nobody."),
        choice("position", optionally("Position", board.policy.position), [...new Set([...POSITIONS, ...inside])], {
          other: true,
          needed: board.policy.position === "refuse",
        }),
        answered("position-other") && clearChoice(),
        choice("status", optionally("Status", board.policy.status), STATUSES, {
          other: true,
          needed: board.policy.status === "refuse",
        }),
        choice(
          "members",
          "Answering for",
          crew.map(({ id, name }) => [id, name]),
          { several: true, chosen },
        ),
      ),
  );
}

export function askOutside(unit) {
  const toCommand = ({ one }) => ({ do: "unit_outside", unit, position: one("position") });
  openSheet(`${unit} says it is outside`, () =>
    form(
      { submit: "Note it", label: `${unit} outside`, toCommand },
      hint("This is not a head count, and confirms nobody."),
      choice("position", "Position (optional)", POSITIONS, { other: true }),
    ),
  );
}

export function askDivisionReport(division) {
  const assigned = state.board.members.filter((member) => member.division === division).length;
  const toCommand = ({ one }) => ({
    do: "division_report",
    division,
    count: toCount(one("count")),
    status: one("status"),
  });
  openSheet(`${division} reports`, () =>
    form(
      { submit: "Enter the report", label: `${division}'s report`, toCommand },
      countChoice("Head count, as the supervisor said it", assigned),
      hint(`The board has ${assigned} assigned. With no count, or another, the report confirms nobody.`),
      choice("status", "Status", ["Everyone has left", "Still leaving", "Working"], { other: true }),
    ),
  );
}

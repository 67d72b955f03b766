import { h } from "../lib/dom.js";
import { isIn, membersOf } from "../model.js";
import { idsOf, subjectOf } from "../people.js";
import { state } from "../state.js";
import { isInBuilding } from "../zones.js";
import { choice, commandTile, countChoice, countsNear, form, hint, placeChoice, tiles, toCount } from "./fields.js";
import { openSheet } from "./sheet.js";

// What each button states, besides its words.
const STATUSES = {
  "All well": {},
  "Needs relief": {},
  "Low on air": { low_air: true },
  Injury: { injury: true },
  "Needs help": { trouble: true },
};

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

/**
 * The `{ zone, position }` that these members' answer is expected from. The button that sends it shows the zone.
 * In doubt it is the more dangerous one.
 * @returns {{ zone: Zone, position?: string }}
 */
export function expectedPlace({ order, lanes }, members) {
  const inside = members.filter(isIn);
  const zoneNow = inside.every(({ zone }) => zone === "indoors") ? "indoors" : "hazard";
  if (!inside.length) return { zone: "outside" };
  if (inside.some(({ rescue, coming_out }) => rescue && !coming_out)) return { zone: zoneNow };
  if (inside.every(({ must_leave }) => must_leave)) return { zone: "outside" };
  if (!order?.report_to || !inside.every(({ pullingBack }) => pullingBack)) return { zone: zoneNow };
  const zones = lanes.filter(({ division }) => division === order.report_to).map(({ zone }) => zone);
  return { zone: zones.join() === "indoors" ? "indoors" : "hazard", position: order.report_to };
}

/** The report that vouches for exactly these members. */
export const fullReport = (board, members, place = expectedPlace(board, members)) => ({
  do: "report",
  ...subjectOf(board, members),
  count: members.length,
  ...place,
});

export const zoneWord = (zone) => (isInBuilding(zone) ? "inside" : "outside");

const statusChoice = (legend, options) => choice("status", legend, Object.keys(STATUSES), { other: true, ...options });
const troubleChoice = () =>
  choice("trouble", "If in any doubt", [["yes", "Someone may be missing or in trouble"]], { several: true });

function statusOf({ one, many }) {
  const status = one("status");
  return { status, ...STATUSES[many("status")?.[0]], ...(one("trouble") && { trouble: true }) };
}

/** `only` is whom the report is of at first. An empty list makes the officer name them. */
export function askReport(unit, only, count) {
  const crew = membersOf(state.board, unit);
  const counted = state.board.unit.get(unit).miscount?.members.map((id) => state.board.member.get(id));
  const listed = [...new Set([...crew, ...(counted ?? [])])].filter(Boolean);
  const working = crew.filter(({ at_pump }) => !at_pump);
  const called = working.filter(({ status }) => status && state.board.calling);
  const start = only ?? counted?.filter(Boolean) ?? [called, working, crew].find(({ length }) => length);
  const { zone, position } = expectedPlace(state.board, start.length ? start : crew);
  const toCommand = (answers) => ({
    do: "report",
    ...subjectOf(
      state.board,
      listed.filter(({ id }) => answers.many("members").includes(id)),
    ),
    count: toCount(answers.one("count")),
    zone: answers.one("zone"),
    position: answers.one("position"),
    ...statusOf(answers),
  });
  openSheet(`${unit} reports`, (board) => {
    const { policy } = board;
    const who = choice(
      "members",
      start.length ? "Answering for" : "Who is there? Tick each name",
      listed.map(({ id, name }) => [id, name]),
      { several: true, chosen: idsOf(start), needed: true },
    );
    return (
      board.unit.has(unit) &&
      form(
        { submit: "Enter the report", label: `${unit}'s report`, toCommand },
        !start.length && who,
        countChoice(
          `Head count, as the officer said it${policy.count === "optional" ? " (optional)" : ""}`,
          start.length || crew.length,
          { needed: policy.count !== "optional", chosen: [String(count)] },
        ),
        hint("A count that differs from the names ticked confirms nobody."),
        placeChoice(board, "position", optionally("Position", policy.position), {
          zone,
          chosen: [position],
          needed: policy.position === "refuse",
        }),
        statusChoice(optionally("Status", policy.status), { needed: policy.status === "refuse" }),
        troubleChoice(),
        start.length > 0 && who,
      )
    );
  });
}

export function askOutside(unit) {
  const toCommand = () => ({ do: "unit_outside", unit });
  openSheet(`${unit} says it is outside`, () =>
    form(
      { submit: "Note it", label: `${unit} outside`, toCommand },
      hint("This is not a head count, and confirms nobody."),
    ),
  );
}

export function askDivisionReport({ division, supervisor }) {
  const covered = state.board.members.filter(
    (member) => member.division === division || (supervisor && member.supervisor === supervisor),
  );
  const { zone, position } = expectedPlace(state.board, covered);
  const toCommand = (answers) => ({
    do: "division_report",
    division,
    count: toCount(answers.one("count")),
    zone: answers.one("zone"),
    position: answers.one("position"),
    status: answers.one("status"),
    trouble: statusOf(answers).trouble,
  });
  openSheet(`${division} reports`, (board) =>
    form(
      { submit: "Enter the report", label: `${division}'s report`, toCommand },
      countChoice("Head count, as the supervisor said it", covered.length),
      hint(`The board has ${covered.length}. With no count, or another, the report confirms nobody.`),
      placeChoice(board, "position", "Position (optional)", { zone, chosen: [position] }),
      choice("status", "Status (optional)", ["All well", "Needs relief"], { other: true }),
      troubleChoice(),
    ),
  );
}

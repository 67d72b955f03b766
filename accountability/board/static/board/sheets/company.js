import { control, facts } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, timeOfDay } from "../lib/format.js";
import { membersOf } from "../model.js";
import { personRow } from "../panes/people.js";
import { askGauge, sendFreshCylinders } from "./air.js";
import { askConditions } from "./conditions.js";
import { commandTile, countChoice, form, hint, tile, tiles, toCount } from "./fields.js";
import { recallTile } from "./mayday.js";
import { askOutside, askReport, expectedPlace, fullReport, wantsDetails, zoneWord } from "./report.js";
import { askRiders } from "./riders.js";
import { openSheet } from "./sheet.js";

const MOST_POSITIONS = 4;

export function showCompany(unit) {
  openSheet(unit, (board) => {
    const company = board.unit.get(unit);
    if (!company) return null;
    const members = membersOf(board, unit);
    const onAir = members.filter(({ air_alarm_at }) => air_alarm_at !== null);
    const at = (t) => t !== null && timeOfDay(board, t);
    const row = (member) =>
      h(
        "div.rider",
        { key: member.id },
        personRow(board, member),
        control("Swap", () => askRiders({ unit, replaced: member }), { "aria-label": `Swap ${member.name}` }),
      );
    return [
      warnings(board, unit),
      h("div.people", members.map(row)),
      company.miscount ? recount(board, company) : confirmations(board, unit),
      tiles(
        tile("Report", "Count, position, status", () => askReport(unit)),
        tile("Says outside", "Ahead of the count", () => askOutside(unit)),
        tile("Conditions, needs", "No head count", () => askConditions(members)),
        onAir.length > 0 && tile("Gauge", "The lowest reading", () => askGauge(onAir)),
        board.policy.air.enabled && !onAir.length && tile("Fresh cylinders", null, () => sendFreshCylinders(members)),
        members.some(({ rescue }) => rescue) && recallTile(board, unit),
        tile("Add a member", null, () => askRiders({ unit })),
        members.some(({ at_pump }) => at_pump) && commandTile("Stop pumping", null, { do: "pump", unit, on: false }),
        tile("Release", "Leaves the scene", () => askRelease(unit)),
      ),
      facts([
        ["Agency", company.agency],
        ["Arrived", at(company.arrived_at)],
        ["Assigned", at(company.assigned_at)],
        ["Said outside", at(company.outside_at)],
        ["Reported", at(company.reported_at)],
        ["Position", company.position],
        ["Status", company.status],
      ]),
    ];
  });
}

function warnings(board, unit) {
  const short = board.unit.get(unit).miscount;
  const text = short && `${unit} counted ${short.count} of ${short.expected}. Ask for names before you confirm.`;
  return text && h("p.notice.warning", h("b", text));
}

function confirmTile(board, unit, members, note, tone) {
  const label = `Confirm ${unit}, ${members.length}`;
  const props = { key: members[0].id, class: `wide ${tone}` };
  const said = dotted(`All ${zoneWord(expectedPlace(board, members).zone)}`, note);
  if (wantsDetails(board)) return tile(label, said, () => askReport(unit, members, members.length), props);
  return commandTile(label, said, fullReport(board, members), props);
}

/** After a wrong count, a number will not do unless it is of everyone who was counted. */
function recount(board, { unit, miscount }) {
  const counted = miscount.members.map((id) => board.member.get(id)).filter(Boolean);
  return tiles(
    counted.length > 0 && confirmTile(board, unit, counted, "only if the officer has counted every one", ""),
    tile("Some, by name", "The rest stay flagged", () => askReport(unit, []), { class: "wide" }),
  );
}

/** With the names above them, these may vouch for a crew that is overdue, but never for someone who is missing. */
function confirmations(board, unit) {
  const parts = board.parts.filter((part) => part.unit === unit);
  const isLost = ({ standing, flags }) => standing === "mayday" || flags.includes("missing");
  return parts.map(({ key, called, plain }) => {
    const present = called.filter((member) => !isLost(member));
    if (present.every(({ standing }) => standing === "confirmed")) return null;
    const without = called.filter(isLost).map(({ name }) => `without ${name}`);
    const which = parts.length > 1 && (present[0].at_pump ? "at the pump" : present[0].division);
    const note = dotted(which, ...without, !plain && "only if the officer has counted every one");
    return h(
      "div",
      { key },
      tiles(confirmTile(board, unit, present, note, plain ? "primary" : "")),
      positions(board, present),
    );
  });
}

/** The same count, from a place that the officer names. */
function positions(board, members) {
  const { zone } = expectedPlace(board, members);
  if (wantsDetails(board) || members[0].at_pump) return null;
  const lanes = board.worksheet.lanes.filter((lane) => lane.zone === zone && !lane.holding && !lane.building);
  const from = ({ division }) =>
    commandTile(`${members.length} at ${division}`, null, fullReport(board, members, { zone, position: division }), {
      class: "slim",
    });
  const out = commandTile(`${members.length} outside`, null, fullReport(board, members, { zone: "outside" }), {
    class: "slim",
  });
  return tiles(lanes.slice(0, MOST_POSITIONS).map(from), zone !== "outside" && out);
}

function askRelease(unit) {
  const toCommand = ({ one }) => ({ do: "release", unit, count: toCount(one("count")) });
  openSheet(`Release ${unit}`, (board) =>
    form(
      { submit: `Release ${unit}`, tone: "danger", toCommand },
      countChoice("Head count, as the officer said it", membersOf(board, unit).length),
      hint("Its members leave the board, and are no longer called. A wrong count releases nobody."),
    ),
  );
}

import { control, facts } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, timeOfDay } from "../lib/format.js";
import { membersOf } from "../model.js";
import { personRow } from "../panes/attention.js";
import { askGauge, sendFreshCylinders } from "./air.js";
import { askAssignment, askRehab } from "./assign.js";
import { commandTile, countChoice, form, hint, tile, tiles, toCount } from "./fields.js";
import { recallTile } from "./mayday.js";
import { askOutside, askReport, fullReport, wantsDetails } from "./report.js";
import { askRider } from "./riders.js";
import { openSheet } from "./sheet.js";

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
        control("Swap", () => askRider(unit, member), { "aria-label": `Swap ${member.name}` }),
      );
    return [
      warnings(board, unit),
      h("div.people", members.map(row)),
      tiles(confirmations(board, unit)),
      tiles(
        tile("Report", "Count, position, status", () => askReport(unit)),
        tile("Says outside", "Ahead of the count", () => askOutside(unit)),
        tile("Assign", "Or split the crew", () => askAssignment(unit)),
        tile("To rehab", "With its count", () => askRehab(unit)),
        onAir.length > 0 && tile("Gauge", "The lowest reading", () => askGauge(onAir)),
        board.policy.air.enabled && !onAir.length && tile("Fresh cylinders", null, () => sendFreshCylinders(members)),
        members.some(({ rescue }) => rescue) && recallTile(board, unit),
        tile("Add a member", null, () => askRider(unit)),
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

/** With the names above them, these may vouch for a crew that is flagged. */
function confirmations(board, unit) {
  const { crews } = board.companies.find((company) => company.unit === unit);
  function confirm(members, note, key, tone) {
    const label = `Confirm ${unit}, ${members.length}`;
    const props = { key, class: `wide ${tone}` };
    if (wantsDetails(board)) return tile(label, note, () => askReport(unit, members, members.length), props);
    return commandTile(label, note, fullReport(board, unit, members), props);
  }
  return crews
    .filter(({ called, finished }) => called.length && !finished)
    .map(({ key, called, division, plain }) => {
      const note = dotted(crews.length > 1 && division, !plain && "Only if the officer has counted every one");
      const inside = called.filter(({ at_pump }) => !at_pump);
      return [
        confirm(called, note, key, plain ? "primary" : ""),
        inside.length > 0 && inside.length < called.length && confirm(inside, "Without the driver", `${key} in`, ""),
      ];
    });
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

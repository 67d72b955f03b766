import { button } from "../controls.js";
import { isKeptAwake } from "../lib/awake.js";
import { h } from "../lib/dom.js";
import { dotted, timeOfDay } from "../lib/format.js";
import { survivesReload } from "../live/copy.js";
import { INCIDENT, mayCommand } from "../state.js";
import { askFirstArrival } from "../worksheet/side.js";
import { askClose, askHazard, askNote, askRescue, askStrategy, askTimeOfCall } from "./command.js";
import { askConditions } from "./conditions.js";
import { hint, tile, tiles } from "./fields.js";
import { showMember } from "./member.js";
import { askMuster, orderTiles } from "./orders.js";
import { askPar } from "./par.js";
import { memberPicker } from "./picker.js";
import { askTransfer } from "./posts.js";
import { showReceivers } from "./receivers.js";
import { askRiders } from "./riders.js";
import { openSheet } from "./sheet.js";
import { showSignals } from "./signals.js";

const link = (text, href) => h("a.button", { key: href, href }, text);

export function showMenu() {
  openSheet("More", (board) => [
    mayCommand() && [
      tiles(
        tile(`Call a ${board.words.par}`, null, askPar),
        tile("Request", "An alarm, an ambulance", () => askConditions([])),
        tile("Hazard report", null, () => askHazard()),
        tile("Signals", board.horn_unit && `Horn: ${board.horn_unit}`, showSignals),
        tile("Strategy", board.strategy, askStrategy),
        tile("Transfer command", board.commander, askTransfer),
        tile("Add people", "Or a company", () => askRiders({})),
        !board.incident.practice && tile("Receivers", `${board.receivers.length} placed`, showReceivers),
        tile(board.rescue_declared ? "End the rescue" : "Declare a rescue", "Two-in, two-out", askRescue),
        tile("First arrival", timeOfDay(board, board.started_at), askFirstArrival),
        tile("Time of the call", board.called_at !== null && timeOfDay(board, board.called_at), askTimeOfCall),
        tile("Note", null, askNote),
        tile("Close the incident", null, askClose),
      ),
      h("h3", "Orders"),
      tiles(orderTiles(board), board.order && tile("Move the muster point", board.order.report_to, askMuster)),
    ],
    h("h3", "This screen"),
    tiles(
      button("Find a member", findMember),
      button([h("span.by-day", "Night colours"), h("span.by-night", "Day colours")], null, {
        "data-switch-theme": true,
      }),
      button("Print", () => print()),
      link("Wall view", `/${INCIDENT}/wall`),
      mayCommand() && link("Check-in page", `/${INCIDENT}/check-in`),
      link("Record", `/records/${board.incident.id}/`),
      mayCommand() && board.standby && link("Standby", "/standby/"),
      link("All incidents", "/"),
    ),
    hint(dotted(`Incident ${board.incident.number}`, board.policy.title)),
    !survivesReload() && hint("This browser keeps no copy of this page. Do not reload it while the server is away."),
    !isKeptAwake() && hint("This browser may let the screen sleep. Turn off the device's auto-lock."),
  ]);
}

function findMember() {
  const pick = memberPicker(({ id, name }, note) =>
    button([h("b", name), h("small", note)], () => showMember(id), { key: id }),
  );
  openSheet("Find a member", (board) => pick(board.members));
}

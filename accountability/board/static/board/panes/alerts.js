import { button, commandButton, control, silencer } from "../controls.js";
import { h } from "../lib/dom.js";
import { icon } from "../lib/icons.js";
import { isMinor } from "../ranks.js";
import { askGauge } from "../sheets/air.js";
import { askRescue } from "../sheets/command.js";
import { showCompany } from "../sheets/company.js";
import { showMember } from "../sheets/member.js";
import { askDismiss, askJoin, askName } from "../sheets/member-forms.js";
import { askPar } from "../sheets/par.js";
import { showReceivers } from "../sheets/receivers.js";
import { askReport } from "../sheets/report.js";
import { isWall } from "../state.js";

export function alertCard(board, alert, compact = false) {
  const { kind, subject, text, action } = alert;
  return h(
    "article.alert",
    { key: `${kind} ${subject}`, class: isMinor(alert) && "minor", "data-kind": kind },
    icon(kind === "conflict" ? "conflict" : "warning"),
    h("p", h("strong", kind === "hazard" && "Hazard. ", text), " ", !compact && h("span", action)),
    !isWall && h("div.buttons", remedies(board, alert)),
  );
}

function remedies(board, alert) {
  const { kind, notice } = alert;
  const noted = notice && commandButton("Noted", "Acknowledge", { do: "acknowledge", notice }, { class: "settling" });
  return [remedy(board, alert), noted, kind === "par_due" && silencer(alert, `${board.words.par} due`)];
}

function remedy(board, { kind, subject, group, notice }) {
  const member = board.member.get(subject);
  switch (kind) {
    case "count_mismatch":
      return board.unit.has(subject) && control("Recount", () => askReport(subject));
    case "unknown_tag":
      return [
        control("Join", () => askJoin(subject)),
        control("Name", () => askName(subject)),
        control("Dismiss", () => askDismiss(subject)),
      ];
    case "receiver_down":
    case "unproven_receiver":
      return control("Receivers", showReceivers);
    case "par_due":
    case "gap":
      return control("Call", askPar, { "aria-label": `Call a ${board.words.par}` });
    case "no_standby":
      return control("Rescue", askRescue, { "aria-label": "Declare a rescue" });
    case "server":
    case "rehab_due":
      return null;
    case "air": {
      const crew = group && board.crews.find(({ members }) => members.includes(subject));
      const members = crew ? crew.members.map((id) => board.member.get(id)) : [member];
      return member && control("Gauge", () => askGauge(members));
    }
    default:
      if (notice) return null;
      if (member) return button("Open", () => showMember(subject), { "aria-label": `Open ${member.name}` });
      return board.unit.has(subject) && button("Open", () => showCompany(subject), { "aria-label": `Open ${subject}` });
  }
}

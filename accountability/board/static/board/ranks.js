// Ranks whatever needs the officer, by danger. Maydays and `dangers` are always in view; the rest may be scrolled.

import { groupBy } from "./lib/format.js";
import { isFlagged } from "./model.js";

// In the order shown.
export const DANGERS = {
  count_mismatch: "Short count",
  left_behind: "Left inside",
  conflict: "Conflict",
  badge_of_missing: "Badge read",
  injury: "Injury",
  hazard: "Hazard",
  air: "Air",
  no_standby: "No two-out",
  gap: "Gap",
  server: "Server",
};
const MINOR = new Set(["unconfirmed", "slow_tag", "low_battery", "rehab_due", "unproven_receiver"]);
// A flagged member's own card says these.
const ON_THE_FLAG = new Set(["reentry", "unaccounted", "conflict", "left_behind"]);

export const isMinor = ({ kind }) => MINOR.has(kind);
export const byCompany = (members) => [...groupBy(members, ({ unit }) => unit)];

export const oneForEachCrew = (alerts) =>
  alerts.filter(
    (alert) => !alert.group || alert === alerts.find(({ group, kind }) => group === alert.group && kind === alert.kind),
  );

export function ranksOf(board) {
  const isOnFlag = ({ kind, subject }) => ON_THE_FLAG.has(kind) && isFlagged(board.member.get(subject) ?? {});
  const notices = board.notices.map(({ kind, text }) => ({ kind: "server", subject: kind, text }));
  const alerts = [...oneForEachCrew(board.alerts.filter((alert) => !isOnFlag(alert))), ...notices];
  const unanswered = board.members
    .filter(({ standing, missing }) => standing === "waiting" || (standing === "unaccounted" && !missing))
    .sort((a, b) => board.turnOf(a.unit) - board.turnOf(b.unit));
  const atRisk = unanswered.filter(({ clear }) => !clear);
  return {
    missing: board.unaccounted.filter(({ missing }) => missing),
    dangers: Object.keys(DANGERS).flatMap((kind) => alerts.filter((alert) => alert.kind === kind)),
    overdue: atRisk.filter(isFlagged),
    waiting: atRisk.filter((member) => !isFlagged(member)),
    clear: unanswered.filter(({ clear }) => clear),
    others: alerts.filter((alert) => !(alert.kind in DANGERS) && !isMinor(alert)),
    minor: alerts.filter(isMinor),
  };
}

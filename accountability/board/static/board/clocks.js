// Time in the hazard zone, air and rest, for any group of members. The worst member governs.

import { span } from "./lib/format.js";
import { now } from "./live/link.js";

const least = (members, field) => Math.min(...members.map((member) => member[field] ?? Infinity));

/** `{ inS, air }`, or null if none of them is in the hazard zone. `air` is null for work with no breathing apparatus. */
export function clocksOf(board, members) {
  const since = least(members, "inside_since");
  if (since === Infinity) return null;
  const inS = now() - since;
  const leftS = least(members, "air_alarm_at") - now();
  if (leftS === Infinity) return { inS, air: null };
  const levels = board.crews
    .filter((crew) => members.some(({ id }) => crew.members.includes(id)))
    .map(({ air }) => air);
  // The server's verdict stops with the link, and the clock does not.
  const { warn_s, amber_s, cylinder_l, full_psi, alarm_psi, rate_l_min } = board.policy.air;
  const fullS = (cylinder_l * (1 - alarm_psi / full_psi) * 60) / rate_l_min;
  const level =
    levels.includes("low") || leftS <= warn_s ? "low" : levels.includes("amber") || leftS <= amber_s ? "amber" : "ok";
  // Whole minutes, rounded down: seconds would claim more than an estimate knows.
  const text = leftS <= 0 ? "alarm due" : leftS < 60 ? "<1 min" : `~${Math.floor(leftS / 60)} min`;
  return { inS, air: { level, text, share: Math.min(1, Math.max(0, leftS / fullS)) } };
}

/** `{ rest, text }` for whoever is least ready, or null. */
export function restOf(members) {
  const rest = ["due", "resting", "ready"].find((each) => members.some((member) => member.rest === each));
  if (!rest) return null;
  const since = Math.max(...members.map(({ rest_since }) => rest_since ?? -Infinity));
  return {
    rest,
    text: rest === "resting" ? `In rehab ${span(now() - since)}` : rest === "due" ? "Rehab due" : "Rested, ready",
  };
}

// @ts-check
// What may follow a move, each in one touch: the count, the task, and how long ago it was. All of it is optional.

import { control } from "../controls.js";
import { h } from "../lib/dom.js";
import { byRank, whoOf } from "../people.js";
import { sendFreshCylinders } from "../sheets/air.js";
import { askMinutes, askText } from "../sheets/asking.js";
import { askSupervised } from "../sheets/posts.js";
import { isInBuilding, ZONES } from "../zones.js";
import { membersIn } from "./hand.js";
import { amend, driverOf, startPumping } from "./moves.js";
import { countKeys, keys, lastly, panel } from "./panel.js";

const MINUTES_AGO = [2, 4, 6];

/**
 * @param {Board} board
 * @param {(Crew & { whole: Crew })[]} crews All assigned to one place.
 */
export function placedPanel(board, crews) {
  const members = membersIn(crews);
  const [{ assigned, task, resting, on_air }] = members;
  if (!assigned) return null;
  const who = whoOf(members);

  /** @param {string} chosen */
  const setTask = (chosen) => amend(board, chosen, crews, () => ({ task: chosen, rest: undefined }));
  const taskKey = (/** @type {string} */ each) => control(each, () => setTask(each), { "aria-pressed": each === task });
  /** @param {number} minutes */
  const setSince = (minutes) => amend(board, `there ${minutes} min`, crews, () => ({ since_s: minutes * 60 }));
  const agoKey = (/** @type {number} */ minutes) =>
    control([h("b", minutes), " ", h("small", "min ago")], () => setSince(minutes), { key: minutes });

  const driver = driverOf(crews);
  const [leader] = byRank(members);
  const hasAir = board.policy.air.enabled;
  const setAir = () => amend(board, on_air ? "off air" : "on air", crews, () => ({ on_air: !on_air }));
  return panel(
    "placed",
    `${who} → ${assigned.division}`,
    ZONES[assigned.zone],
    countKeys(board, crews),
    isInBuilding(assigned.zone) &&
      keys(
        "numbers",
        "Went in earlier",
        MINUTES_AGO.map(agoKey),
        control("Other…", () => askMinutes(`${who} went in`, setSince), { "aria-label": "Other time" }),
      ),
    keys(
      "choices",
      resting ? "Not resting, but working here on" : "Task",
      board.policy.tasks.map(taskKey),
      control("Other…", () => askText(`${who}'s task`, "Task", setTask), { "aria-label": "Other task" }),
    ),
    keys(
      "choices",
      null,
      driver && members.length > 1 && control("Pumping", () => startPumping(crews[0], driver)),
      hasAir &&
        members.some(({ cylinders }) => cylinders > 0) &&
        lastly("Fresh cylinders", () => sendFreshCylinders(members)),
      hasAir &&
        assigned.zone === "hazard" &&
        control("No air packs", setAir, { "aria-pressed": !on_air && !leader.unsent }),
      crews.length === 1 && leader.role === "chief" && lastly("Supervises…", () => askSupervised(leader)),
    ),
  );
}

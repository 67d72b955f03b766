// @ts-check
// One lane: its benchmarks, its supervisor, and what can be done with all its crews at once.

import { commandButton, control } from "../controls.js";
import { h } from "../lib/dom.js";
import { counted, dotted, span } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { idsOf } from "../people.js";
import { askOrder } from "../sheets/orders.js";
import { askSupervisor } from "../sheets/posts.js";
import { askDivisionReport } from "../sheets/report.js";
import { isInBuilding, ZONES } from "../zones.js";
import { membersIn, pickUp } from "./hand.js";
import { putOnAir } from "./moves.js";
import { keys, lastly, panel } from "./panel.js";

/**
 * @param {Board} board
 * @param {Lane} lane
 */
export function lanePanel(board, lane) {
  const { division, zone, crews } = lane;
  const members = membersIn(crews);
  const withdrawal = board.policy.orders.find(({ scope }) => scope === "divisions");
  const supervisor = board.member.get(lane.supervisor ?? "");
  return panel(
    lane.key,
    division,
    dotted(ZONES[zone], counted(members.length, "member"), supervisor?.name),
    keys(
      "choices",
      null,
      crews.length > 0 && [
        control("Pick up all", () => pickUp(idsOf(members))),
        zone === "indoors" && lastly("All on air", () => putOnAir(board, crews)),
        lastly("Its report…", () => askDivisionReport(lane)),
        withdrawal && isInBuilding(zone) && lastly(`${withdrawal.name}…`, () => askOrder(withdrawal, [division])),
      ],
      lastly("Supervisor…", () => askSupervisor(division)),
    ),
    keys("choices", `${division} only`, benchmarkKeys(board, lane.benchmarks, division)),
  );
}

/**
 * @param {Board} board
 * @param {{ name: string, at: number | null }[]} reached
 * @param {string} [division] Without it, a benchmark is the whole building's.
 */
export function benchmarkKeys(board, reached, division) {
  return board.benchmarks.map(({ name, label }) => {
    const at = reached.find((each) => each.name === name)?.at ?? null;
    if (at === null)
      return commandButton(label, dotted(label, division), { do: "benchmark", name, division }, { key: name });
    return h("p.reached", { key: name }, h("b", icon("confirmed"), label), h("time", span(at - board.started_at)));
  });
}

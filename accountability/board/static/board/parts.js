// @ts-check
// The parts of each company that answer a PAR together: those with one assignment, and a driver at the pump apart.

import { groupBy } from "./lib/format.js";
import { laneKey } from "./zones.js";

/** @param {Member} member */
const postingOf = ({ at_pump, assigned }) => (at_pump ? "pump" : assigned && laneKey(assigned));

/**
 * During one PAR a part may split, but never merges with another, so that the roll does not shift as crews meet.
 * @param {Member[]} members One company's.
 * @param {Part[]} before The parts at the last drawing of the same PAR.
 * @returns {Member[][]}
 */
export function splitCompany(members, before) {
  const indexBefore = (/** @type {Member} */ { id }) =>
    before.findIndex((part) => part.members.some((each) => each.id === id));
  /** @param {Member} member */
  function placeInRoll(member) {
    const mate = members.find((each) => postingOf(each) === postingOf(member) && indexBefore(each) >= 0);
    if (indexBefore(member) >= 0) return indexBefore(member);
    return mate ? indexBefore(mate) : before.length + Number(member.at_pump);
  }
  const inOrder = [...members].sort((a, b) => placeInRoll(a) - placeInRoll(b));
  return [...groupBy(inOrder, (/** @type {Member} */ each) => `${placeInRoll(each)} ${postingOf(each)}`).values()];
}

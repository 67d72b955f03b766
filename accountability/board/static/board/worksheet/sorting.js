// @ts-check
// Sorts everyone into crews, and each crew into a lane or the tray.

import { groupBy, naturally } from "../lib/format.js";
import { newcomer } from "../people.js";
import { isInBuilding, laneKey } from "../zones.js";

/** @type {Place} */
const EN_ROUTE = { division: "En route", zone: "away" };
/** @type {Place} */
const OUTSIDE = { division: "Outside", zone: "outside" };
/** @type {Place[]} Every procedure gets these, after its own. */
const USUAL = [{ division: "On deck", zone: "outside" }, { division: "Recycle", zone: "outside" }, EN_ROUTE];
/** @type {Place} */
const FLOOR_NOT_KNOWN = { division: "Floor not known", zone: "hazard" };
/** @type {Place} */
const AT_THE_PUMP = { division: "At the pump", zone: "outside" };

/** @type {(Place & { rest: boolean })[]} Made on this tablet. The server learns of a lane when a crew goes there. */
export const madeLanes = [];

/**
 * @param {Board} board
 * @param {RosterCompany[]} companies Today's.
 * @returns {Board["worksheet"]}
 */
export function worksheetOf(board, companies) {
  /** @type {Map<string, Lane>} */
  const lanes = new Map();
  /** @type {(place: Place & Partial<ServerLane>) => Lane} */
  function laneAt(place) {
    const key = laneKey(place);
    const plain = { building: null, rest: false, supervisor: null, benchmarks: [], withdrawn: false };
    const holding = place === FLOOR_NOT_KNOWN || place === AT_THE_PUMP;
    const lane = lanes.get(key) ?? { ...plain, ...place, key, crews: [], usual: false, holding };
    lanes.set(key, lane);
    return lane;
  }
  for (const lane of board.lanes) laneAt(lane);
  for (const place of [...board.policy.lanes, ...USUAL, ...madeLanes]) laneAt(place).usual = true;

  const awaited = toArrive(board, companies);
  const inTheTray = new Set(awaited.flatMap(({ members }) => members));
  const crews = crewsOf(board.members.filter((member) => !inTheTray.has(member)));
  const unassigned = [];
  for (const crew of crews) {
    const place = placeOf(crew.members[0]);
    if (place) laneAt(place).crews.push(crew);
    else unassigned.push(crew);
  }
  for (const lane of lanes.values()) lane.crews.sort((a, b) => sinceOf(a) - sinceOf(b) || naturally(a.key, b.key));
  unassigned.sort((a, b) => naturally(a.name, b.name));
  return { lanes: [...lanes.values()], tray: [...unassigned, ...awaited], crews: [...crews, ...awaited] };
}

/**
 * Where tags and the assignment disagree, the chip stands in the more dangerous of the two until someone accepts.
 * @param {Member} member
 * @returns {Place | null}
 */
function placeOf({ zone, division, building, assigned, proposal, at_pump }) {
  if (proposal === "came_out" && assigned) return assigned;
  if (isInBuilding(zone) && (proposal === "went_in" || !division)) return FLOOR_NOT_KNOWN;
  if (at_pump && !isInBuilding(zone)) return AT_THE_PUMP;
  if (zone === "away" && !division) return EN_ROUTE;
  // Someone has said that they are out, and not where.
  if (zone === "outside" && isInBuilding(assigned?.zone)) return OUTSIDE;
  return zone && division ? { zone, division, building } : null;
}

/**
 * @param {Member[]} members
 * @returns {Crew[]}
 */
function crewsOf(members) {
  /** @param {Member} member */
  function keyOf(member) {
    const place = placeOf(member);
    const bound = member.coming_out && member.assigned && laneKey(member.assigned);
    return JSON.stringify([member.unit ?? [member.id], place && laneKey(place), member.task || "", bound]);
  }
  return [...groupBy(members, keyOf)].map(([key, some]) => ({
    key,
    name: some[0].unit ?? some[0].name,
    unit: some[0].unit,
    members: some,
  }));
}

/**
 * When the crew came to its lane.
 * @param {Crew} crew
 */
export const sinceOf = ({ members }) => Math.min(...members.map(({ since }) => since ?? Number.MAX_VALUE));

/**
 * Our own companies first, and then mutual aid. One that is known only by its tags has still to arrive.
 * @param {Board} board
 * @param {RosterCompany[]} companies
 * @returns {Crew[]}
 */
function toArrive(board, companies) {
  const known = { where: "unknown", standing: "unknown", alerts: [], clear: true };
  const doubts = { doubted: false, missing: false, stillIn: false, unsure: false, pullingBack: false };
  const onScene = new Set(board.members.filter(({ stray }) => !stray).map(({ unit }) => unit));
  /** @type {(person: Person, unit: string) => Member[]} */
  function rider(person, unit) {
    const member = board.member.get(person.id);
    if (!member) return [{ ...newcomer(person, unit), ...known, ...doubts }];
    return member.stray && !placeOf(member) ? [member] : [];
  }
  return companies
    .filter(({ unit, agency }) => !onScene.has(unit) && !onScene.has(`${agency} ${unit}`))
    .sort((a, b) => Number(a.mutual_aid ?? false) - Number(b.mutual_aid ?? false) || naturally(a.unit, b.unit))
    .map((company) => ({
      key: `roster ${company.unit}`,
      name: company.unit,
      unit: company.unit,
      toArrive: company,
      members: company.members.flatMap((person) => rider(person, company.unit)),
    }));
}

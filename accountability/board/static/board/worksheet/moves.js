// @ts-check
// The commands that put crews in lanes. Each touch is one step, however many companies it moves.

import { send } from "../live/taps.js";
import { asArriving, idsOf, nextName, subjectOf, together, whoOf } from "../people.js";
import { state } from "../state.js";
import { isInBuilding, laneKey, stated } from "../zones.js";
import { heldCrews, hold, membersIn } from "./hand.js";

/** @typedef {Partial<CommandOf<"assign">>} Details */

/**
 * Sends these commands as one step, after the arrival of any of `crews` that is not on scene.
 * @param {string} label
 * @param {Crew[]} crews
 * @param {Command[]} commands
 * @param {Zone} [zone] Where they are bound.
 */
export function sendFor(label, crews, commands, zone) {
  const awaited = crews.flatMap(({ toArrive }) => toArrive ?? []);
  /** @type {Command[]} */
  const arrivals = awaited.map(({ unit, members }) => ({
    do: "arrive",
    unit,
    zone: zone === "away" ? zone : undefined,
    members: state.board.incident.practice ? asArriving(members) : undefined,
  }));
  const riders = awaited.flatMap(({ unit, members }) =>
    members.map(({ id, name, role }) => ({ id, name, role, unit })),
  );
  return send(label, together([...arrivals, ...commands]), { riders });
}

/**
 * @param {Board} board
 * @param {Crew & { whole?: Crew }} crew
 */
function subjectFor(board, { toArrive, members, whole }) {
  if (!toArrive) return subjectOf(board, members);
  const isWhole = members.length === whole?.members.length;
  return { unit: toArrive.unit, members: isWhole ? undefined : idsOf(members) };
}

/**
 * People with no company who go somewhere together become a crew, or join the one crew that they go with.
 * @param {Board} board
 * @param {Crew[]} crews
 * @returns {{ joining: Member[], unit: string, host?: Crew } | null}
 */
export function crewToForm(board, crews) {
  const joining = membersIn(crews.filter(({ unit }) => !unit));
  const hosts = crews.filter(({ unit }) => unit);
  if (!joining.length || crews.length < 2 || hosts.length > 1) return null;
  const [host] = hosts;
  return { joining, host, unit: host?.unit ?? nextName(board, "Crew") };
}

/**
 * The assignment that a crew is carrying out, if it has one. Adding to any other would move the crew.
 * @param {Crew} crew
 */
export function currentAssignment({ members }) {
  const [{ assigned }] = members;
  /** @param {Member} member */
  const isOnIt = (member) =>
    member.assigned &&
    assigned &&
    laneKey(member.assigned) === laneKey(assigned) &&
    (member.coming_out || (member.zone === assigned.zone && member.division === assigned.division));
  return members.every(isOnIt) ? assigned : null;
}

/**
 * @param {Crew} crew
 * @param {string | undefined} key A lane's.
 */
export function isAssignedTo(crew, key) {
  const assigned = currentAssignment(crew);
  return assigned !== null && laneKey(assigned) === key;
}

/**
 * Assigns whoever is in the hand to a lane.
 * @param {Board} board
 * @param {Place & { rest?: boolean }} lane
 */
export function placeHeld(board, lane) {
  const { hand } = state;
  const crews = heldCrews(board);
  if (!hand || !crews.length) return;
  /** @type {(crew: Crew, details?: Details) => Command} */
  const assign = (crew, details) => ({
    do: "assign",
    ...subjectFor(board, crew),
    ...stated(lane),
    rest: lane.rest || undefined,
    rescue: hand.rescue || (isInBuilding(lane.zone) && crew.members.every(isRescuing)) || undefined,
    by_number: hand.byNumber || crew.members.some(({ by_number }) => by_number) || undefined,
    ...details,
  });
  /** @param {Crew} crew */
  const isThere = (crew) => isAssignedTo(crew, laneKey(lane)) && !hand.rescue && !crew.members[0].proposal;

  const formed = hand.apart ? null : crewToForm(board, crews);
  const moving = crews.filter((crew) => !isThere(crew) && (!formed || crew.unit));
  const commands = moving.map((crew) => assign(crew));
  if (formed) {
    const { joining, unit, host } = formed;
    const task = host && isThere(host) ? host.members[0].task || undefined : undefined;
    commands.push(
      { do: "move", members: idsOf(joining), unit, new: host ? undefined : true },
      assign({ key: "", name: unit, unit: null, members: joining }, { task }),
    );
  }
  if (commands.length) sendFor(`${whoOf(membersIn(crews))} to ${lane.division}`, crews, commands, lane.zone);
  hold({ mode: "placed", ids: hand.ids, lane: laneKey(lane) });
}

/** @param {Member} member */
const isRescuing = ({ rescue, zone }) => rescue && isInBuilding(zone);

/**
 * Adds to each crew's assignment, and keeps the rest of it.
 * @param {Board} board
 * @param {string} label
 * @param {Crew[]} crews
 * @param {(crew: Crew) => Details} detailsOf
 */
export function amend(board, label, crews, detailsOf) {
  /** @type {Command[]} */
  const commands = crews.flatMap((crew) => {
    const assigned = currentAssignment(crew);
    const { task, resting, rescue, by_number, on_air, zone, unsent } = crew.members[0];
    if (!assigned) return [];
    const isOffAir = zone === "hazard" && assigned.zone === "hazard" && !on_air && !unsent && board.policy.air.enabled;
    return {
      do: /** @type {const} */ ("assign"),
      ...subjectOf(board, crew.members),
      ...stated(assigned),
      task: task || undefined,
      rest: resting || undefined,
      rescue: rescue || undefined,
      by_number: by_number || undefined,
      on_air: isOffAir ? false : undefined,
      ...detailsOf(crew),
    };
  });
  return commands.length ? send(`${whoOf(membersIn(crews))}: ${label}`, together(commands)) : null;
}

/**
 * @param {Board} board
 * @param {Crew[]} crews
 */
export const putOnAir = (board, crews) =>
  amend(board, "on air", crews, () => ({ zone: "hazard", rest: undefined, on_air: true }));

/**
 * Who would stay at the rig: the one member in the hand, or else the crew's driver.
 * @param {Crew[]} crews
 */
export function driverOf(crews) {
  const [crew] = crews;
  if (crews.length !== 1 || !crew.unit) return null;
  const driver = crew.members.length === 1 ? crew.members[0] : crew.members.find(({ role }) => role === "driver");
  return driver && !driver.at_pump && driver.role !== "chief" ? driver : null;
}

/**
 * The rest of the crew stays in the hand, to be sent on.
 * @param {Crew & { whole: Crew }} crew
 * @param {Member} driver
 */
export function startPumping(crew, driver) {
  sendFor(`${crew.name} is pumping`, [crew], [{ do: "pump", unit: crew.name, member: driver.id }]);
  const others = idsOf(crew.whole.members).filter((id) => id !== driver.id);
  hold({ mode: "picked", ...state.hand, ids: others });
}

// What the panes need to know, worked out once for each board. The rules themselves are the server's.

import { dotted, groupBy } from "./lib/format.js";

export const STANDINGS = {
  mayday: "Mayday",
  unaccounted: "Unaccounted",
  conflict: "Conflict",
  waiting: "Waiting",
  seen: "Seen",
  confirmed: "Confirmed",
  inside: "Inside",
  sent: "Sent in",
  door: "At door",
  outside: "Outside",
  unknown: "Not placed",
};

const OF_OTHER_THINGS = new Set(["count_mismatch", "receiver_down", "unproven_receiver"]);
const isOfAMember = ({ kind, subject, notice }) => subject !== null && !notice && !OF_OTHER_THINGS.has(kind);

export function study(json, previous) {
  const { par, order } = json;
  const parOpen = par?.state === "open" || par?.state === "filled";
  // Once crews are back at work, the last PAR's ticks say nothing of them.
  const calling = parOpen || Boolean(par && order);
  const inMayday = new Set([...json.maydays.map((mayday) => mayday.member), ...json.declared]);
  const alertsOn = groupBy(json.alerts.filter(isOfAMember), ({ subject }) => subject);
  const has = (id, ...kinds) => alertsOn.get(id)?.some(({ kind }) => kinds.includes(kind)) ?? false;

  const unit = new Map(json.units.map((each) => [each.unit, each]));
  const divisionsThat = (holds) => json.divisions.filter(holds).map(({ name }) => name);
  const hazardous = new Set(divisionsThat(({ clear }) => !clear));
  const clear = new Set(
    [...json.policy.clear, ...divisionsThat(({ clear }) => clear)].filter((name) => !hazardous.has(name)),
  );

  function standingOf({ id, status }, where) {
    if (inMayday.has(id)) return "mayday";
    if (status === "unaccounted" || has(id, "unaccounted")) return "unaccounted";
    if (has(id, "conflict")) return "conflict";
    return (calling && status) || where;
  }

  const members = json.members.map((member) => {
    const where = member.place === "inside" && member.rests_on === "assignment" ? "sent" : member.place;
    const doubted = has(member.id, "conflict", "left_behind") || member.flags.includes("left_behind");
    return {
      ...member,
      where,
      standing: standingOf(member, where),
      alerts: alertsOn.get(member.id) ?? [],
      doubted,
      // Something more than silence says that they are not out.
      missing: doubted || member.flags.includes("missing") || member.flags.includes("reentry"),
      clear: !isIn({ where }) && (where === "outside" || member.at_pump || clear.has(member.division)),
    };
  });
  const board = {
    ...json,
    members,
    parOpen,
    calling,
    words: json.policy.words,
    member: new Map(members.map((member) => [member.id, member])),
    unit,
    hazardous,
    clear,
    volunteers: members.filter(isVolunteer),
    unaccounted: members.filter(({ standing }) => standing === "unaccounted"),
  };
  board.callingOrder = callingOrder(board, previous);
  const turns = new Map(board.callingOrder.map((unit, index) => [unit, index]));
  board.turnOf = (unit) => turns.get(unit) ?? -1;
  board.companies = companiesOf(board);
  return board;
}

/** Those that are called come first, and are numbered in the order shown. */
function companiesOf(board) {
  const companies = board.callingOrder.map((unit) => {
    const members = membersOf(board, unit);
    const short = board.unit.get(unit).miscount;
    const crews = partsOf(members).map((some) => {
      const { division = null, building = null } = some[0] ?? {};
      return {
        ...rollOf(board, some, short),
        key: JSON.stringify([unit, division, building]),
        unit,
        division,
        building,
        size: members.length,
      };
    });
    return { ...rollOf(board, members, short), unit, crews };
  });
  const called = companies.filter((company) => company.called.length);
  const numbered = called.map((company, index) => ({ ...company, turn: index + 1 }));
  return [...numbered, ...companies.filter((company) => !company.called.length)];
}

/** A company may be split between places. Its driver at the pump stays on the card of the first part. */
function partsOf(members) {
  const working = members.filter(({ at_pump }) => !at_pump);
  const [first = [], ...others] = groupBy(working, ({ division, building }) => `${division} ${building}`).values();
  return [[...first, ...members.filter(({ at_pump }) => at_pump)], ...others];
}

/** `plain` is whether one touch may vouch for these members: nothing stands against any of them. */
function rollOf(board, members, short) {
  const called = board.calling ? members.filter((member) => member.status) : [];
  const plain = !short && !members.some((member) => isFlagged(member) || member.doubted);
  const finished = plain && called.length > 0 && called.every(({ standing }) => standing === "confirmed");
  return { members, called, short, plain, finished };
}

/** Cards keep their places until the next PAR, however the server's order changes as crews come out. */
function callingOrder(board, previous) {
  const samePar = previous && previous.par?.number === board.par?.number;
  const called = board.calling ? board.par.units : [];
  const order = new Set([...(samePar ? previous.callingOrder : []), ...called, ...board.unit.keys()]);
  return [...order].filter((unit) => board.unit.has(unit));
}

export function membersOf(board, unit) {
  return (board.unit.get(unit)?.members ?? []).map((id) => board.member.get(id)).filter(Boolean);
}

export const isIn = ({ where }) => where === "inside" || where === "sent" || where === "door";
const isVolunteer = ({ unit, alerts }) => !unit && !alerts.some(({ kind }) => kind === "unknown_tag");
export const placeName = ({ buildings }, { division, building }) =>
  dotted(building !== buildings[0] && building, division);
export const isFlagged = ({ standing }) => standing === "mayday" || standing === "unaccounted";
export const wordFor = (board, standing) => (standing === "mayday" ? board.words.mayday : STANDINGS[standing]);
export const evacuationOf = ({ policy }) => policy.orders.find(({ kind }) => kind === "evacuation");

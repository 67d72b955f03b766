// What the panes need to know, worked out once for each board. The rules themselves are the server's.

import { dotted, groupBy } from "./lib/format.js";
import { splitCompany } from "./parts.js";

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
  const inMayday = new Set(json.maydays.map((mayday) => mayday.member));
  const alertsOn = groupBy(json.alerts.filter(isOfAMember), ({ subject }) => subject);
  const has = (id, ...kinds) => alertsOn.get(id)?.some(({ kind }) => kinds.includes(kind)) ?? false;

  const unit = new Map(json.units.map((each) => [each.unit, each]));

  function standingOf({ id, status }, where) {
    if (inMayday.has(id)) return "mayday";
    if (status === "unaccounted" || has(id, "unaccounted")) return "unaccounted";
    if (has(id, "conflict")) return "conflict";
    return (calling && status) || where;
  }

  const splitByNumber = companiesSplitByNumber(json);
  const namesakes = groupBy(json.members, ({ name }) => name);
  const members = json.members.map((member) => {
    const where = member.place === "inside" && member.rests_on === "assignment" ? "sent" : member.place;
    const standing = standingOf(member, where);
    const doubted = has(member.id, "conflict", "left_behind") || member.flags.includes("left_behind");
    return {
      ...member,
      // Two of one name are told apart by their ids.
      name: namesakes.get(member.name).length > 1 ? `${member.name} (${member.id})` : member.name,
      unsure: splitByNumber.has(member.unit) && !member.at_pump,
      pullingBack: Boolean(
        order && !order.leave && isIn({ where }) && (order.divisions?.includes(member.division) ?? true),
      ),
      where,
      standing,
      alerts: alertsOn.get(member.id) ?? [],
      doubted,
      // Something more than silence says that they are not out.
      missing: doubted || member.flags.includes("missing") || member.flags.includes("reentry"),
      clear: !isIn({ where }) && (where === "outside" || member.zone === "outside" || member.zone === "away"),
      // They have answered, as a rescuer may, but they have not left as the rest have.
      stillIn: standing === "confirmed" && isIn({ where }) && member.rescue,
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
    unaccounted: members.filter(({ standing }) => standing === "unaccounted"),
  };
  board.callingOrder = callingOrder(board, previous);
  const turns = new Map(board.callingOrder.map((unit, index) => [unit, index]));
  board.turnOf = (unit) => turns.get(unit) ?? -1;
  board.parts = partsOf(board, calling && previous?.par?.number === par.number ? previous.parts : []);
  return board;
}

/** While such a company stays split, nobody knows which of its names is in which part. */
function companiesSplitByNumber({ members }) {
  const companies = groupBy(
    members.filter(({ unit, at_pump }) => unit && !at_pump),
    ({ unit }) => unit,
  );
  const isSplit = (some) => some.some(({ division, zone }) => division !== some[0].division || zone !== some[0].zone);
  return new Set(
    [...companies]
      .filter(([, some]) => some.some((each) => each.by_number) && !some.some((each) => each.unnamed) && isSplit(some))
      .map(([unit]) => unit),
  );
}

/** Those that are called come first, and are numbered in the order shown. */
function partsOf(board, before) {
  const parts = board.callingOrder.flatMap((unit) => {
    const members = membersOf(board, unit);
    const earlier = before.filter((part) => part.unit === unit);
    const split = splitCompany(members, earlier);
    return split.map((some, index) => ({
      ...rollOf(board, some, board.unit.get(unit).miscount),
      key: `${unit} ${index}`,
      unit,
      size: members.length,
    }));
  });
  const called = parts.filter((part) => part.called.length);
  const numbered = called.map((part, index) => ({ ...part, turn: index + 1 }));
  return [...numbered, ...parts.filter((part) => !part.called.length)];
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
export const placeName = ({ buildings }, { division, building }) =>
  dotted(building !== buildings[0] && building, division);
export const isFlagged = ({ standing }) => standing === "mayday" || standing === "unaccounted";
export const wordFor = (board, standing) => (standing === "mayday" ? board.words.mayday : STANDINGS[standing]);
export const evacuationOf = ({ policy }) => policy.orders.find(({ kind }) => kind === "evacuation");

// @ts-check
// What the board shows while taps wait for the server. It judges nothing. Each tap shows what it says, and withdraws
// every "seen" and "confirmed" that it could change, so the board never looks better than the officer's own taps.

import { newcomer, stepsOf } from "./people.js";
import { isInBuilding } from "./zones.js";

/** @typedef {DoubtedBoard["members"][number]} Row */

const BY_RADIO = "Unsent. Announce it by radio.";
// These cannot make anyone less safe. Any other command is taken to be able to.
const HARMLESS = new Set(
  `note tick signal choose_horn benchmark meet_need hazard acknowledge strategy time_of_call first_arrival air cylinder
   declare_rescue supervise appoint muster complete close_par allow_reentry close`.split(/\s+/),
);
// When these name nobody, they are about nobody on the board yet. Any other is then about everyone.
const OF_THOSE_NAMED = new Set(["arrive", "mayday", "update_mayday", "resolve_mayday", "heard_from"]);

/**
 * @param {ServerBoard} json
 * @param {Tap[]} taps
 * @returns {DoubtedBoard}
 */
export function withUnsent(json, taps) {
  if (!taps.length) return json;
  /** @type {DoubtedBoard} */
  const board = JSON.parse(JSON.stringify(json));
  for (const tap of taps) for (const step of stepsOf(tap.body)) lay(board, step, tap);
  recount(board);
  return board;
}

/**
 * @param {DoubtedBoard} board
 * @param {Command} step
 * @param {Tap} tap
 */
function lay(board, step, tap) {
  if (step.do === "arrive") admit(board, step, tap);
  const named = namedBy(board, step);
  for (const member of named) member.unsent = tap.label;
  if (!HARMLESS.has(step.do)) withdraw(board, named.length || OF_THOSE_NAMED.has(step.do) ? named : board.members);
  show(board, step, named, tap);
}

/**
 * @template {ServerMember} Someone
 * @param {{ members: Someone[] }} board
 * @param {Command} step
 */
export function namedBy({ members }, step) {
  /** @type {{ member?: string | null, ids?: string[] | null, members?: (string | { id: string })[] | null }} */
  const { member, ids, members: listed } = /** @type {any} */ (step);
  const wanted = [member, ...(ids ?? []), ...(listed ?? []).map((each) => (typeof each === "string" ? each : each.id))];
  if (wanted.some(Boolean)) return members.filter(({ id }) => wanted.includes(id));
  return "unit" in step && step.unit ? members.filter(({ unit }) => unit === step.unit) : [];
}

/**
 * @param {DoubtedBoard} board
 * @param {Row[]} members
 */
function withdraw(board, members) {
  board.doubted = true;
  for (const member of members) if (member.status && member.status !== "unaccounted") member.status = "waiting";
  if (board.par?.ended_at !== null) return;
  board.par.state = "open";
  board.par.blocked ??= "A tap is unsent, and may change who is out.";
}

/**
 * @param {DoubtedBoard} board
 * @param {Command} step
 * @param {Row[]} named
 * @param {Tap} tap
 */
function show(board, step, named, tap) {
  switch (step.do) {
    case "assign":
      // A tap that an earlier release left in the outbox states no zone.
      for (const member of named) send(member, { ...step, zone: step.zone ?? "hazard" }, tap);
      return showCount(board, step.count, named);
    case "deploy_rit":
      for (const member of named) send(member, { division: step.division ?? "Rescue", zone: "hazard" }, tap);
      for (const member of named) member.rescue = true;
      maydayOf(board, step.mayday)?.rit.push(step.unit ?? named[0]?.unit ?? "Sent");
      return showCount(board, step.count, named);
    case "place":
      if (step.place === "inside" || step.place === "door") for (const member of named) putIn(member, "hazard", tap);
      return;
    case "pump":
      for (const member of named) if (step.member && !isInBuilding(member.zone)) member.at_pump = step.on !== false;
      return;
    case "move": {
      const unit = nameFor(board, step.unit, step);
      for (const member of named) joinCompany(board, member, unit, tap);
      return;
    }
    case "report":
    case "heard_from":
      if (step.trouble) raise(board, "count_mismatch", named[0]?.unit ?? null, `${tap.label}: trouble (unsent)`);
      if (step.do === "heard_from") return;
      if (step.zone && isInBuilding(step.zone)) for (const member of named) putIn(member, step.zone, tap);
      return showCount(board, step.count, named);
    case "release":
      return showCount(board, step.count, named);
    case "missing":
      for (const member of named) flag(board, member, "missing");
      return;
    case "mayday":
      for (const member of named) flag(board, member, "mayday");
      return showMayday(board, step, tap);
    case "update_mayday":
      for (const member of named) flag(board, member, "mayday");
      return updateMayday(board, step);
    case "hazard":
      return raise(board, "hazard", tap.body.key, `${step.text} (unsent)`);
    case "order":
      showOrder(board, step, tap);
      return callRoll(board, step.divisions ?? null, tap);
    case "par":
      return callRoll(board, step.divisions ?? null, tap);
  }
}

/**
 * @param {DoubtedBoard} board
 * @param {CommandOf<"arrive">} step
 * @param {Tap} tap
 */
function admit(board, step, tap) {
  const { members, ids } = step;
  const unit = step.unit ? nameFor(board, step.unit, step) : null;
  const counted = (ids ?? []).map((id, index) => ({ id, name: `${unit} member ${index + 1}` }));
  const riding = members || ids ? [] : (tap.riders ?? []).filter((rider) => rider.unit === unit);
  for (const person of [...(members ?? []), ...counted, ...riding]) {
    if (board.members.some(({ id }) => id === person.id)) continue;
    const member = { ...newcomer(person, null), unnamed: Boolean(ids) };
    if (board.par && board.par.ended_at === null) member.status = "waiting";
    board.members.push(member);
    if (unit) joinCompany(board, member, unit, tap);
  }
}

/**
 * A new crew, or a neighbour's company, is not the one of its name that is already here.
 * @param {DoubtedBoard} board
 * @param {string} unit
 * @param {{ new?: boolean, agency?: string | null }} step
 */
function nameFor({ units }, unit, { new: isNew, agency }) {
  const namesake = units.find((each) => each.unit === unit && !each.unsent);
  if (namesake && agency && agency !== namesake.agency) return `${agency} ${unit}`;
  return namesake && isNew ? `New ${unit}` : unit;
}

/**
 * @param {DoubtedBoard} board
 * @param {Row} member
 * @param {string} unit
 * @param {Tap} tap
 */
function joinCompany(board, member, unit, tap) {
  if (!board.units.some((each) => each.unit === unit)) {
    const unheard = { position: null, status: null, reported_at: null, outside_at: null, miscount: null };
    const arrived = { agency: null, arrived_at: tap.madeAt, assigned_at: null };
    board.units.push({ unit, members: [], unsent: true, ...arrived, ...unheard });
  }
  const goneIn = board.members.find((each) => each.unit === unit && isInBuilding(each.zone));
  if (goneIn?.assigned) send(member, goneIn.assigned, tap);
  member.unit = unit;
  for (const each of board.units) each.members = each.members.filter((id) => id !== member.id);
  board.units.find((each) => each.unit === unit)?.members.push(member.id);
}

/**
 * Going in shows at once. Coming out of the building, or out of the hazard zone, waits for the server.
 * @param {Row} member
 * @param {Place & { task?: string | null, rest?: boolean, rescue?: boolean, by_number?: boolean }} to
 * @param {Tap} tap
 */
function send(member, { division, zone, building = null, task, rest = false, rescue = false, by_number = false }, tap) {
  Object.assign(member, { assigned: { division, zone, building }, resting: rest, rescue, by_number, at_pump: false });
  member.task = task ?? "";
  member.proposal = null;
  member.coming_out = isInBuilding(member.zone) && zone !== "hazard" && zone !== member.zone;
  if (member.coming_out) return;
  if (member.division !== division) member.since = tap.madeAt;
  Object.assign(member, { division, building, last_known: `${division}, by an unsent tap` });
  if (isInBuilding(zone)) putIn(member, zone, tap);
  else member.zone = zone;
}

/**
 * @param {Row} member
 * @param {Zone} zone
 * @param {Tap} tap
 */
function putIn(member, zone, tap) {
  if (member.place !== "inside") Object.assign(member, { place: "inside", rests_on: "assignment", at_pump: false });
  if (member.zone !== "hazard") member.zone = zone;
  if (member.zone === "hazard") member.inside_since ??= tap.madeAt;
}

/**
 * @param {DoubtedBoard} board
 * @param {number | null | undefined} count
 * @param {Row[]} counted
 */
function showCount(board, count, counted) {
  if (typeof count !== "number" || !counted.length || count === counted.length) return;
  const who = counted[0].unit ?? counted[0].name;
  const company = board.units.find(({ unit }) => unit === who);
  if (company) company.miscount = { count, expected: counted.length, members: counted.map(({ id }) => id) };
  raise(board, "count_mismatch", who, `${who} counted ${count} of ${counted.length} (unsent)`);
}

/**
 * @param {DoubtedBoard} board
 * @param {ServerBoard["alerts"][number]["kind"]} kind
 * @param {string | null} subject
 * @param {string} text
 */
function raise(board, kind, subject, text) {
  const others = board.alerts.filter((alert) => alert.kind !== kind || alert.subject !== subject);
  board.alerts = [...others, { kind, subject, text, action: BY_RADIO, group: null, notice: null }];
}

/**
 * @param {DoubtedBoard} board
 * @param {Row} member
 * @param {"missing" | "mayday"} why
 */
function flag(board, member, why) {
  member.flags.push(why);
  if (member.status) member.status = "unaccounted";
  if (why === "missing") raise(board, "unaccounted", member.id, `${member.name} is reported missing`);
}

/**
 * @param {DoubtedBoard} board
 * @param {string} name The mayday's id, or its member's.
 */
const maydayOf = (board, name) => board.maydays.find(({ id, member }) => id === name || member === name);

/**
 * @param {DoubtedBoard} board
 * @param {CommandOf<"mayday">} step
 * @param {Tap} tap
 */
function showMayday(board, { member = null, alias }, tap) {
  if (member && maydayOf(board, member)) return;
  const unknown = { location: null, division: null, fields: [], crewmates: [], rit: [], progress: [] };
  board.maydays.unshift({
    id: member ?? alias ?? tap.body.key,
    member,
    declared_at: tap.madeAt,
    unsent: true,
    ...unknown,
  });
}

/**
 * @param {DoubtedBoard} board
 * @param {CommandOf<"update_mayday">} step
 */
function updateMayday(board, { mayday: name, member, division }) {
  const mayday = maydayOf(board, name);
  if (mayday && member) mayday.member = member;
  if (mayday && division) mayday.division = division;
}

/**
 * @param {DoubtedBoard} board
 * @param {CommandOf<"order">} step
 * @param {Tap} tap
 */
function showOrder(board, { kind, divisions = null, report_to = null, leave, building = null }, tap) {
  if (kind === "evacuation") for (const member of board.members) member.rescue = false;
  if (board.order?.kind === "evacuation") return;
  const name = String(board.policy.orders.find((order) => order.kind === kind)?.name ?? tap.label);
  const demands = { needs_mode: false, needs_plan: false, asks_plan: false, holds_exterior: false, equipment: "" };
  const given = { given_at: tap.madeAt, signal_s: null, at_risk: [], leave: leave !== false };
  board.order = { kind, name, divisions, report_to, building, ...given, ...demands };
}

/**
 * An unsent order or PAR still needs a roll to call. In doubt, a member is on it.
 * @param {DoubtedBoard} board
 * @param {string[] | null} only
 * @param {Tap} tap
 */
function callRoll(board, only, tap) {
  const { order } = board;
  const divisions = order?.leave && !order.divisions ? null : only;
  /** @type {(scope: string[] | null, member: Row) => boolean} */
  const covers = (scope, { division, zone }) =>
    zone !== "away" && (!scope || (division ? scope.includes(division) : isInBuilding(zone)));
  for (const member of board.members) {
    if (member.status !== "unaccounted") member.status = covers(divisions, member) ? "waiting" : null;
    member.must_leave ||= Boolean(order?.leave) && covers(order?.divisions ?? null, member);
    delete member.unsent;
  }
  const insideFirst = [...board.members].sort((a, b) => Number(isInBuilding(b.zone)) - Number(isInBuilding(a.zone)));
  board.par = {
    number: (board.par?.number ?? 0) + 1,
    state: "open",
    units: [...new Set(insideFirst.flatMap(({ unit, status }) => (unit && status ? [unit] : [])))],
    routine: !order,
    divisions,
    opened_at: tap.madeAt,
    due_at: tap.madeAt,
    ended_at: null,
    reason: null,
    total: 0,
    counts: {},
    blocked: `The ${board.policy.words.par} is unsent.`,
  };
}

/** @param {DoubtedBoard} board */
function recount(board) {
  const { members, par } = board;
  board.in_hazard_zone = Math.max(board.in_hazard_zone, members.filter(({ zone }) => zone === "hazard").length);
  board.in_building = Math.max(board.in_building, members.filter(({ zone }) => isInBuilding(zone)).length);
  if (!par) return;
  const statuses = members.flatMap(({ status }) => status ?? []);
  par.total = statuses.length;
  par.counts = Object.fromEntries(
    statuses.map((status) => [status, statuses.filter((each) => each === status).length]),
  );
}

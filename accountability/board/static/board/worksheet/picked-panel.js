// @ts-check
// What can be done with the crews in the hand, besides touching a lane.

import { commandButton, control, mark } from "../controls.js";
import { h } from "../lib/dom.js";
import { capitalised, dotted } from "../lib/format.js";
import { send } from "../live/taps.js";
import { confirmButton } from "../panes/confirm.js";
import { byRank, subjectOf, together, whoOf } from "../people.js";
import { askGauge, sendFreshCylinders } from "../sheets/air.js";
import { askHazard } from "../sheets/command.js";
import { showCompany } from "../sheets/company.js";
import { askConditions } from "../sheets/conditions.js";
import { showMember } from "../sheets/member.js";
import { askSupervised, POSTS, postCommands } from "../sheets/posts.js";
import { laneKey } from "../zones.js";
import { hold, membersIn, takeOnly, toggleName } from "./hand.js";
import { crewToForm, currentAssignment, driverOf, putOnAir, sendFor, startPumping } from "./moves.js";
import { countKeys, keys, lastly, panel } from "./panel.js";
import { proposalCard, proposalsOf } from "./proposals.js";

/** @typedef {Crew & { whole: Crew }} HeldCrew */

const MOST_BY_NUMBER = 4;

/**
 * @param {Board} board
 * @param {Hand} hand
 * @param {HeldCrew[]} crews
 */
export function pickedPanel(board, hand, crews) {
  const members = membersIn(crews);
  const title =
    members.length === 1 ? dotted(members[0].unit, members[0].name) : `${whoOf(members)} · ${members.length}`;
  const only = crews.length === 1 ? crews[0] : null;
  const proposals = proposalsOf(board).filter(({ ids }) => ids.some((id) => hand.ids.includes(id)));
  const said = only?.members[0].conditions ?? [];
  return panel(
    "picked",
    title,
    "Touch a lane",
    proposals.map(proposalCard),
    countKeys(board, crews),
    answerKeys(board, hand),
    members.filter(({ qualification }) => qualification === "unknown").map(qualificationKeys),
    keys("choices", null, choices(board, hand, crews), actions(board, hand, crews), only && postKeys(board, only)),
    said.length > 0 && h("p.said", h("b", "Last said: "), said.join("; ")),
    only && [numberKeys(hand, only), nameKeys(board, hand, only)],
  );
}

/**
 * @param {Board} board
 * @param {Hand} hand
 */
function answerKeys(board, hand) {
  const owing = board.parts.filter(
    ({ called, plain, finished }) =>
      board.parOpen && plain && !finished && called.length && called.every(({ id }) => hand.ids.includes(id)),
  );
  return keys(
    "whole",
    null,
    owing.map((part) => confirmButton(board, part)),
  );
}

/** @param {Member} member Someone who walked up, and is not on the roster. */
function qualificationKeys({ id, name }) {
  const key = (/** @type {string} */ qualification) =>
    commandButton(capitalised(qualification), `${name}: ${qualification}`, {
      do: "qualify",
      member: id,
      qualification,
    });
  return keys("choices", `${name} is qualified as`, ["interior", "exterior", "junior"].map(key));
}

/**
 * These change what the next touch on a lane will do.
 * @param {Board} board
 * @param {Hand} hand
 * @param {HeldCrew[]} crews
 */
function choices(board, hand, crews) {
  const formed = crewToForm(board, crews);
  const needsLicence = board.order?.leave || board.defensive || board.rescue_declared || board.maydays.length > 0;
  return [
    formed &&
      control(`${formed.host ? "Joining" : "Forming"} ${formed.unit}`, () => hold({ ...hand, apart: !hand.apart }), {
        "aria-pressed": !hand.apart,
      }),
    needsLicence &&
      control("Rescue crew", () => hold({ ...hand, rescue: !hand.rescue }), { "aria-pressed": Boolean(hand.rescue) }),
  ].filter(Boolean);
}

/**
 * @param {Board} board
 * @param {Hand} hand
 * @param {HeldCrew[]} crews
 */
function actions(board, hand, crews) {
  const members = membersIn(crews);
  const who = whoOf(members);
  const driver = driverOf(crews);
  const pumping = driver && control("Pumping", () => startPumping(crews[0], driver));
  if (crews.some(({ toArrive }) => toArrive))
    return [pumping, lastly("On scene", () => sendFor(`Add ${who}`, crews, []))];

  const heard = () => together(crews.map((crew) => ({ do: "heard_from", ...subjectOf(board, crew.members) })));
  const onAir = members.filter(({ air_alarm_at }) => air_alarm_at !== null);
  const [{ unit, id }] = members;
  const assigned = currentAssignment(crews[0]);
  const isIndoors = members.every(({ zone, coming_out }) => zone === "indoors" && !coming_out);
  const hasWorked = members.some(({ cylinders, zone }) => cylinders > 0 && zone !== "hazard");
  const open = () => (members.length > 1 && unit ? showCompany(unit) : showMember(id));
  return [
    lastly("Heard from", () => send(`Heard from ${who}`, heard())),
    lastly("Conditions, needs…", () => askConditions(members)),
    lastly("Hazard…", () => askHazard(who)),
    onAir.length > 0 && lastly("Gauge…", () => askGauge(onAir)),
    isIndoors && lastly("On air", () => putOnAir(board, crews)),
    hasWorked && lastly("Fresh cylinders", () => sendFreshCylinders(members)),
    assigned && control("Task, time…", () => hold({ mode: "placed", ids: hand.ids, lane: laneKey(assigned) })),
    pumping,
    crews.length === 1 && lastly(members.length > 1 ? "Company…" : "Member…", open),
  ];
}

/**
 * A chief, or any one member, may be given a post.
 * @param {Board} board
 * @param {HeldCrew} crew
 */
function postKeys(board, crew) {
  const [leader] = byRank(crew.members);
  if (crew.members.length > 1 && leader.role !== "chief" && leader.role !== "safety_officer") return [];
  const appoint = (/** @type {keyof typeof POSTS} */ post) => () =>
    sendFor(`${POSTS[post]}: ${leader.name}`, [crew], postCommands(post, leader, crew.members));
  const posts = /** @type {(keyof typeof POSTS)[]} */ (Object.keys(POSTS));
  return [
    ...posts.map((post) => board.posts[post] !== leader.id && lastly(POSTS[post], appoint(post))),
    leader.assigned && lastly("Supervises…", () => askSupervised(leader)),
  ];
}

/**
 * @param {Hand} hand
 * @param {HeldCrew} crew
 */
function numberKeys(hand, { whole, members }) {
  const counts = Array.from({ length: Math.min(MOST_BY_NUMBER, whole.members.length - 1) }, (_, index) => index + 1);
  const key = (/** @type {number} */ count) =>
    control(String(count), () => takeOnly(whole, count), {
      "aria-label": `Only ${count}`,
      "aria-pressed": Boolean(hand.byNumber) && members.length === count,
    });
  return keys("numbers", "Split off, by number or by name", counts.map(key));
}

/**
 * @param {Board} board
 * @param {Hand} hand
 * @param {HeldCrew} crew
 */
function nameKeys(board, hand, { whole, members, toArrive }) {
  if (whole.members.length < 2) return null;
  const isSplit = members.length < whole.members.length && !hand.byNumber;
  const key = (/** @type {Member} */ member) =>
    control(
      [h("span", member.name, member.unsure && "?"), " ", !toArrive && mark(board, member)],
      () => toggleName(whole, member.id),
      { key: member.id, "aria-pressed": isSplit && hand.ids.includes(member.id) },
    );
  return keys("names", null, byRank([...whole.members].sort((a, b) => a.id.localeCompare(b.id))).map(key));
}

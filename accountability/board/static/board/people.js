// @ts-check
// How commands name people, and how the board lists someone whom the server does not have yet.

import { state } from "./state.js";

const RANKS = ["chief", "safety_officer", "officer", "firefighter", "investigator", "driver"];

/** @param {{ id: string }[]} members */
export const idsOf = (members) => members.map(({ id }) => id);

/**
 * The leader first, and the driver last.
 * @param {Member[]} members
 */
export const byRank = (members) => [...members].sort((a, b) => RANKS.indexOf(a.role) - RANKS.indexOf(b.role));

/**
 * The fields of a command that name exactly these members.
 * @param {Board} board
 * @param {Member[]} members
 * @returns {{ unit?: string, members?: string[] }}
 */
export function subjectOf(board, members) {
  const company = board.unit.get(members[0].unit ?? "");
  // The server may give an unsent crew another name, so only its members' ids are sure.
  if (!company || company.unsent || members.some(({ unit }) => unit !== company.unit))
    return { members: idsOf(members) };
  const isWhole = members.length === company.members.length && !members.some(({ at_pump }) => at_pump);
  return isWhole ? { unit: company.unit } : { unit: company.unit, members: idsOf(members) };
}

/**
 * People of the roster as `arrive` takes them. A practice must leave their real tags alone.
 * @param {Person[]} people
 */
export const asArriving = (people) =>
  people.map(({ id, name, role, qualification, tags }) => ({
    id,
    name,
    role,
    qualification,
    tags: state.board.incident.practice ? [] : tags,
  }));

/**
 * Several commands as one step, which is taken whole and undone whole.
 * @param {Command[]} commands
 * @returns {Command}
 */
export const together = (commands) => (commands.length === 1 ? commands[0] : { do: "together", commands });

/**
 * @param {Command} command
 * @returns {Command[]}
 */
export const stepsOf = (command) => (command.do === "together" ? command.commands : [command]);

/**
 * Their companies, or the names of those who have none.
 * @param {Member[]} members
 */
export const whoOf = (members) => [...new Set(members.map(({ unit, name }) => unit ?? name))].join(", ");

/**
 * "Crew 2", if there is a Crew 1. The server takes the next number if another tablet has used this one.
 * @param {Board} board
 * @param {string} word
 */
export function nextName(board, word) {
  let number = 1;
  while (board.unit.has(`${word} ${number}`)) number++;
  return `${word} ${number}`;
}

/**
 * A row for someone of whom nothing is known yet but who they are.
 * @param {Pick<Person, "id" | "name"> & Partial<Person>} person
 * @param {string | null} unit
 * @returns {ServerMember}
 */
export const newcomer = ({ id, name, role = "firefighter", qualification = "interior" }, unit) => ({
  id,
  name,
  role,
  qualification,
  unit,
  unnamed: false,
  stray: null,
  tagged: false,
  place: "unknown",
  zone: null,
  division: null,
  building: null,
  task: null,
  assigned: null,
  assigned_at: null,
  since: null,
  bound_for: null,
  coming_out: false,
  by_number: false,
  at_pump: false,
  rescue: false,
  supervisor: null,
  proposal: null,
  hint: null,
  last_known: "Not placed",
  rests_on: null,
  post: null,
  at_post: false,
  placed_at: null,
  said_at: null,
  heard_at: null,
  heard_from_at: null,
  conditions: [],
  status: null,
  flags: [],
  due_at: null,
  must_leave: false,
  owes_post: false,
  inside_since: null,
  on_air: false,
  air_alarm_at: null,
  cylinders: 0,
  resting: false,
  rest: null,
  rest_since: null,
});

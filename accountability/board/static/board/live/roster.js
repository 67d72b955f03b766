// @ts-check
// Today's companies and people. The tablet keeps a copy, so that the tray works with no server.

import { request } from "../lib/http.js";
import { read, write } from "../lib/stored.js";

const NAME = "board roster"; // it is cleared with the boards
const REFRESH_MS = 120_000;
const MOST_PEOPLE = 200;

/** @typedef {{ companies: RosterCompany[], people: Person[], total: number, atMs: number }} Roster */

/** @type {Roster} */
let kept = read(NAME) ?? { companies: [], people: [], total: 0, atMs: 0 };

export const roster = () => kept;

export async function refreshRoster() {
  const [companies, people] = await Promise.all([
    request("roster/companies"),
    request(`roster/members?limit=${MOST_PEOPLE}`),
  ]);
  if (!companies.ok || !people.ok) return;
  const { members, total } = people.body;
  kept = { companies: companies.body.companies, people: members, total, atMs: Date.now() };
  write(NAME, kept);
}

export function followRoster() {
  refreshRoster();
  setInterval(refreshRoster, REFRESH_MS);
}

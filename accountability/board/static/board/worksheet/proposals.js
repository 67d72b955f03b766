// @ts-check
// Taps that tags propose, where they show a move that the officer has not entered.

import { control } from "../controls.js";
import { h } from "../lib/dom.js";
import { groupBy } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { roster } from "../live/roster.js";
import { isPending, send } from "../live/taps.js";
import { idsOf, subjectOf } from "../people.js";
import { laneKey } from "../zones.js";
import { hold } from "./hand.js";

/** @typedef {{ key: string, ids: string[], text: string, accept: string, command: Command, to?: Place }} Proposal */

export const PROPOSED = { went_in: "Tags went in", came_out: "Tags came out", arrived: "Tags are here" };
/** @type {Place} Tags tell the side of a door, and never the floor. */
const INTERIOR = { division: "Interior", zone: "hazard" };

/**
 * @param {Board} board
 * @returns {Proposal[]}
 */
export function proposalsOf(board) {
  /** @param {Member} member */
  const crewOf = ({ id, unit, assigned, at_pump, stray }) =>
    JSON.stringify([(!stray && unit) || [id], assigned && laneKey(assigned), at_pump]);
  const crews = [
    ...groupBy(
      board.members.filter(({ stray }) => stray !== "stranger"),
      crewOf,
    ).values(),
  ];
  const proposals = crews.flatMap((members) => (members[0].stray ? notCheckedIn(members[0]) : ofCrew(board, members)));
  return [...new Map(proposals.map((proposal) => [proposal.key, proposal])).values()];
}

/**
 * A crew moves whole, so the proposal takes in those of it who have no tag.
 * @param {Board} board
 * @param {Member[]} members
 * @returns {Proposal[]}
 */
function ofCrew(board, members) {
  const who = members[0].unit ?? members[0].name;
  /** @param {Member["proposal"]} kind */
  const having = (kind) => members.filter(({ proposal }) => proposal === kind);
  /** @type {(some: Member[], did: string, accept: string, to: Place) => Proposal[]} */
  const assign = (some, did, accept, to) => [
    {
      key: members[0].id,
      ids: idsOf(members),
      text: `${who}: ${some.length} of ${members.length} ${did}${some[0].post ? ` at ${some[0].post}` : ""}`,
      accept: `${who} ${accept}`,
      command: { do: "assign", ...subjectOf(board, members), ...to },
      to,
    },
  ];
  const [wentIn, cameOut, arrived] = [having("went_in"), having("came_out"), having("arrived")];
  if (wentIn.length) return assign(wentIn, "went in by tag", "is in", INTERIOR);
  // While one of its tags is still inside, the crew has not come out.
  if (cameOut.length && !members.some(({ rests_on }) => rests_on === "tag") && !board.parOpen)
    return assign(cameOut, "came out by tag", "is out", { division: cameOut[0].post ?? "Outside", zone: "outside" });
  if (arrived.length) return assign(arrived, "heard by tag", "is here", { division: "Staging", zone: "outside" });
  return [];
}

/**
 * One of the department's tags is heard, and its owner's company has not arrived.
 * @param {Member} member
 * @returns {Proposal[]}
 */
function notCheckedIn({ id, name, role, qualification, proposal }) {
  if (!proposal) return [];
  const company = roster().companies.find(({ members }) => members.some((rider) => rider.id === id));
  const who = company?.unit ?? name;
  const whoArrives = company ? { unit: company.unit } : { members: [{ id, name, role, qualification }] };
  const ids = company ? idsOf(company.members) : [id];
  const text = `${who}: heard by tag, and not checked in`;
  return [{ key: `arrive ${who}`, ids, text, accept: `${who} is here`, command: { do: "arrive", ...whoArrives } }];
}

/** @param {Proposal} proposal */
export function proposalCard({ key, ids, text, accept, command, to }) {
  function onclick() {
    send(accept, command);
    // After going in, the crew stays in the hand so that one more touch gives its floor.
    hold(to?.zone === "outside" ? { mode: "placed", ids, lane: laneKey(to) } : { mode: "picked", ids });
  }
  return h(
    "article.alert.proposal",
    { key },
    icon("seen"),
    h("p", h("strong", text)),
    control(accept, onclick, { class: "primary settling", "aria-busy": isPending(command) }),
  );
}

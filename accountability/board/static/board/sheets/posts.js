// @ts-check
// Who commands, who has Operations and Safety, and who supervises which crews.

import { dotted } from "../lib/format.js";
import { byRank, idsOf, subjectOf, together } from "../people.js";
import { state } from "../state.js";
import { choice, commandTile, form, hint, tiles } from "./fields.js";
import { memberPicker } from "./picker.js";
import { openSheet } from "./sheet.js";

export const POSTS = { command: "Command", operations: "Operations", safety: "Safety" };

/**
 * A commander who has no assignment yet goes to the command post, with any aide.
 * @param {keyof typeof POSTS} post
 * @param {Member} member
 * @param {Member[]} crew
 * @returns {Command[]}
 */
export function postCommands(post, member, crew) {
  if (post !== "command") return [{ do: "appoint", post, member: member.id }];
  /** @type {Command} */
  const transfer = { do: "transfer_command", to: member.name, member: member.id };
  if (member.assigned || member.place === "inside") return [transfer];
  return [{ do: "assign", ...subjectOf(state.board, crew), division: "Command post", zone: "outside" }, transfer];
}

export function askTransfer() {
  /** @param {Answers} answers */
  function toCommand({ one, many }) {
    const member = state.board.member.get(many("to")?.[0] ?? "");
    return member ? together(postCommands("command", member, [member])) : { do: "transfer_command", to: one("to") };
  }
  openSheet("Transfer command", (/** @type {Board} */ { members }) => {
    const leaders = byRank(members.filter(({ role }) => role === "chief" || role === "officer"));
    const options = leaders.map(({ id, name }) => [id, name]);
    return form({ submit: "Transfer command", toCommand }, choice("to", "To", options, { other: true, needed: true }));
  });
}

/** @param {string} division */
export function askSupervisor(division) {
  /** @type {(member: Member, note: string) => unknown} */
  const toTile = ({ id, name }, note) =>
    commandTile(name, note, { do: "supervise", division, member: id }, { key: id });
  const pick = memberPicker(toTile);
  openSheet(`Supervisor of ${division}`, (/** @type {Board} */ board) => {
    const chiefs = board.members.filter(({ role }) => role === "chief");
    return [tiles(chiefs.map((chief) => toTile(chief, dotted(chief.unit, chief.division)))), pick(board.members)];
  });
}

/**
 * A supervisor answers for the place where they stand, and for any crews elsewhere that are ticked.
 * @param {Member} supervisor
 */
export function askSupervised({ id, name, assigned }) {
  if (!assigned) return;
  const { division } = assigned;
  const elsewhere = state.board.worksheet.lanes
    .filter((lane) => lane.division !== division && !lane.holding)
    .flatMap((lane) => lane.crews.map((crew) => ({ ...crew, lane })));
  const options = elsewhere.map((crew) => [crew.key, dotted(crew.name, crew.lane.division)]);
  const chosen = elsewhere.filter(({ members }) => members[0].supervisor === id).map(({ key }) => key);
  /** @param {Answers} answers */
  function toCommand({ many }) {
    const ticked = elsewhere.filter(
      ({ key, lane }) => many("crews")?.includes(key) || (many("all") && lane.zone === "hazard"),
    );
    return { do: "supervise", member: id, division, members: ticked.flatMap(({ members }) => idsOf(members)) };
  }
  openSheet(`${name} supervises ${division}`, () =>
    form(
      { submit: "Save", label: `${name} supervises ${division}`, toCommand },
      hint(`Everyone at ${division} answers to ${name}.`),
      choice("all", "So do", [["yes", "All who are in the hazard zone now"]], { several: true }),
      options.length > 0 && choice("crews", "And these crews, wherever they go", options, { several: true, chosen }),
    ),
  );
}

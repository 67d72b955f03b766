// @ts-check
// What stands beside the lanes: the panel for what is in the hand, and below it whatever is open or worth a touch.

import { commandButton, control } from "../controls.js";
import { h } from "../lib/dom.js";
import { capitalised, counted, dotted, groupBy, span, timeOfDay } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import { send } from "../live/taps.js";
import { askMinutes } from "../sheets/asking.js";
import { askHazard, strategyCommand } from "../sheets/command.js";
import { askConditions } from "../sheets/conditions.js";
import { state } from "../state.js";
import { heldCrews } from "./hand.js";
import { benchmarkKeys, lanePanel } from "./lane-panel.js";
import { isAssignedTo } from "./moves.js";
import { keys } from "./panel.js";
import { pickedPanel } from "./picked-panel.js";
import { placedPanel } from "./placed-panel.js";

const MINUTES_AGO = [2, 4, 6];
const STARTING_S = 300;

/** @param {Board} board */
export function handPanel(board) {
  const { hand } = state;
  if (!hand) return null;
  const lane = board.worksheet.lanes.find(({ key }) => key === hand.lane);
  if (hand.mode === "lane") return lane && lanePanel(board, lane);
  const crews = heldCrews(board);
  if (hand.mode === "picked") return crews.length > 0 && pickedPanel(board, hand, crews);
  // Until the move shows, and once another tablet has moved them on, there is nothing to add to.
  const placed = crews.filter((crew) => isAssignedTo(crew, hand.lane));
  return placed.length > 0 && placedPanel(board, placed);
}

export function askFirstArrival() {
  askMinutes("The first company arrived", setFirstArrival);
}

/** @param {number} minutes */
const setFirstArrival = (minutes) =>
  send(`First arrival ${minutes} min ago`, { do: "first_arrival", ago_s: minutes * 60 });

/**
 * What a chief who has just taken command has still to say.
 * @param {Board} board
 */
export function opening(board) {
  const ago = (/** @type {number} */ minutes) =>
    control([h("b", minutes), " ", h("small", "min ago")], () => setFirstArrival(minutes), { key: minutes });
  const mode = (/** @type {string} */ each) => commandButton(each, each, strategyCommand(board, each));
  const other = control("Other…", askFirstArrival, { "aria-label": "Other time" });
  return [
    board.started_at === 0 &&
      !board.par &&
      now() < STARTING_S &&
      keys("numbers", "First arrival", MINUTES_AGO.map(ago), other),
    !board.strategy && keys("pair", "Strategy", board.policy.modes.map(mode)),
  ];
}

/** @param {Board} board */
export function needs({ needs: open, victims }) {
  /** @param {Board["needs"][number]} need */
  const row = ({ id, what, who, at }) =>
    h(
      "li",
      { key: id },
      h("p", h("b", what), " ", h("small", dotted([who ?? "Command"].flat().join(", "), span(now() - at)))),
      commandButton(
        "Met",
        `Met: ${what}`,
        { do: "meet_need", need: id },
        { class: "settling", "aria-label": `Met: ${what}` },
      ),
    );
  return [
    victims > 0 && h("p.victims", icon("warning"), `${counted(victims, "victim")} reported`),
    open.length > 0 &&
      h("section.needs", { "aria-label": "Open needs" }, h("h3", "Needed"), h("ul.lines", open.map(row))),
  ];
}

/** @param {Board} board */
export const commandKeys = (board) => [
  keys(
    "pair",
    null,
    control("Request…", () => askConditions([])),
    control("Hazard…", () => askHazard()),
  ),
  keys("choices", "The whole building", benchmarkKeys(board, board.benchmarks)),
];

/** @param {Board} board */
export function asides(board) {
  const taken = board.away.map(
    ({ name, unit, to, at }) => `${dotted(name, unit)}: taken to ${to} at ${timeOfDay(board, at)}`,
  );
  const earlier =
    board.earlier_rules && "This incident began under an earlier release, and is drawn under today's rules.";
  const lines = [posts(board), ...taken, ...board.notes, earlier];
  return lines.filter(Boolean).map((text) => h("p.aside", text));
}

/**
 * Each receiver's post, with who stands in its doorway.
 * @param {Board} board
 */
function posts({ receivers, members }) {
  const lines = [...groupBy(receivers, (/** @type {{ post: string }} */ { post }) => post)].map(([post, there]) => {
    const inDoorway = members.filter((member) => member.place === "door" && member.post === post).length;
    const down = there.filter((/** @type {{ ok: boolean }} */ { ok }) => !ok);
    const roles = there.map((/** @type {{ role: string }} */ { role }) => role);
    const lacking = roles.includes("inside") !== roles.includes("outside") && "one side only";
    const notes = [down.length > 0 && "down", lacking, inDoorway > 0 && `${inDoorway} in the doorway`].filter(Boolean);
    return notes.length ? `${capitalised(post)} (${notes.join(", ")})` : post;
  });
  return lines.length > 0 && `Receivers: ${lines.join(", ")}`;
}

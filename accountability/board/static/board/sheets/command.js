// What command says about the incident as a whole.

import { h } from "../lib/dom.js";
import { dotted, timeOfDay } from "../lib/format.js";
import { send } from "../live/taps.js";
import { state } from "../state.js";
import { askMinutes } from "./asking.js";
import { answered, choice, commandTile, field, form, hint, TEXT_LENGTH, tiles } from "./fields.js";
import { openSheet } from "./sheet.js";

const HAZARDS = [
  "Signs of collapse",
  "Roof unsafe",
  "Flashover conditions",
  "Lost water supply",
  "Wires down",
  "Hole in the floor",
];

/** @param {string} [reporter] */
export function askHazard(reporter) {
  const toCommand = ({ one }) => ({ do: "hazard", text: one("text"), reporter });
  openSheet(dotted("Hazard report", reporter), () => [
    tiles(HAZARDS.map((text) => commandTile(text, null, { do: "hazard", text, reporter }))),
    form({ submit: "Enter the hazard", pinned: false, toCommand }, field("text", "Another hazard", { needed: true })),
  ]);
}

export const strategyCommand = ({ policy }, mode) => ({
  do: "strategy",
  mode,
  defensive: policy.defensive_modes.includes(mode),
});

export const goingDefensive = ({ policy }) => ({
  do: "strategy",
  mode: policy.defensive_modes[0] ?? "Defensive",
  defensive: true,
});

/** The fields `mode` and `defensive`. The second starts as the procedure has it for that mode. */
export function modeChoice({ policy }, legend, needed) {
  const isUsuallyDefensive = policy.defensive_modes.includes(answered("mode"));
  const defensive = choice("defensive", "In this mode", [["yes", "Nobody goes in unless sent"]], {
    several: true,
    chosen: [isUsuallyDefensive && "yes"],
  });
  return [
    choice("mode", legend, policy.modes, { other: true, needed }),
    answered("mode") && h("div", { key: isUsuallyDefensive }, defensive),
  ];
}

export function askStrategy() {
  const toCommand = ({ one }) => ({ do: "strategy", mode: one("mode"), defensive: Boolean(one("defensive")) });
  openSheet("Strategy", (board) => form({ submit: "Set the strategy", toCommand }, modeChoice(board, "Mode", true)));
}

export function askRescue() {
  const on = !state.board.rescue_declared;
  const title = on ? "Declare a rescue" : "End the rescue";
  openSheet(title, () =>
    form(
      { submit: title, toCommand: () => ({ do: "declare_rescue", on }) },
      hint("While a known rescue is under way, the board does not ask for two outside for those inside."),
    ),
  );
}

export function askTimeOfCall() {
  askMinutes("Time of the call", (minutes) => send("Time of the call", { do: "time_of_call", ago_s: minutes * 60 }));
}

export function askNote() {
  const toCommand = ({ one }) => ({ do: "note", text: one("text") });
  openSheet("Note", () =>
    form(
      { submit: "Save the note", toCommand },
      field("text", "For the record", { needed: true, maxlength: TEXT_LENGTH }),
    ),
  );
}

export function askUndo({ entry, text, t, by }) {
  openSheet("Undo", (board) =>
    form(
      { submit: "Undo this", label: `Undo: ${text}`, toCommand: () => ({ do: "undo", entry }) },
      h("p.notice", h("b", text), " ", dotted(timeOfDay(board, t), by)),
      hint("The record keeps both the entry and its undoing."),
    ),
  );
}

export function askClose() {
  openSheet("Close the incident", ({ members }) =>
    form(
      { submit: "Close the incident for good", tone: "danger", toCommand: () => ({ do: "close" }) },
      hint(`Tracking ends for the ${members.length} on scene. A closed incident cannot be opened again.`),
    ),
  );
}

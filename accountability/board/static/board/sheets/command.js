// What command says about the incident as a whole.

import { h } from "../lib/dom.js";
import { dotted, timeOfDay } from "../lib/format.js";
import { state } from "../state.js";
import { choice, field, form, hint, TEXT_LENGTH, toCount } from "./fields.js";
import { openSheet } from "./sheet.js";

const HAZARDS = ["Signs of collapse", "Flashover conditions", "Lost water supply", "Wires down", "Hole in the floor"];
const MINUTES = ["2", "3", "4", "5", "6", "8", "10", "12", "15", "20"];

export function askHazard() {
  const toCommand = ({ one }) => ({ do: "hazard", text: one("text"), reporter: one("reporter") });
  openSheet("Hazard report", ({ unit }) =>
    form(
      { submit: "Enter the hazard", toCommand },
      choice("text", "What", HAZARDS, { other: true, needed: true }),
      choice("reporter", "Reported by (optional)", [...unit.keys()], { other: true }),
    ),
  );
}

export function askTransfer() {
  const toCommand = ({ one }) => ({ do: "transfer_command", to: one("to") });
  openSheet("Transfer command", ({ members }) => {
    const having = (role) =>
      members
        .filter((member) => member.role === role)
        .map(({ name }) => name)
        .sort();
    const names = [...new Set([...having("chief"), ...having("officer")])];
    return form({ submit: "Transfer command", toCommand }, choice("to", "To", names, { other: true, needed: true }));
  });
}

export function askStrategy() {
  const toCommand = ({ one }) => ({ do: "strategy", mode: one("mode") });
  openSheet("Strategy", ({ policy }) =>
    form(
      { submit: "Set the strategy", toCommand },
      choice("mode", "Mode", policy.modes, { other: true, needed: true }),
    ),
  );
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
  function toCommand({ one }) {
    const minutes = toCount(one("minutes"));
    return { do: "time_of_call", ago_s: typeof minutes === "number" ? minutes * 60 : minutes };
  }
  openSheet("Time of the call", () =>
    form(
      { submit: "Set the time", toCommand },
      choice("minutes", "Minutes ago", MINUTES, { other: true, needed: true }),
    ),
  );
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

// The foot of the screen. Its buttons never change places, and no sheet covers them.

import { button, commandButton, control } from "../controls.js";
import { h } from "../lib/dom.js";
import { icon } from "../lib/icons.js";
import { evacuationOf } from "../model.js";
import { askMayday } from "../sheets/mayday.js";
import { showMenu } from "../sheets/menu.js";
import { askOrder } from "../sheets/orders.js";
import { askEnd, askPar, askReentry } from "../sheets/par.js";
import { askRiders } from "../sheets/riders.js";
import { closeSheet } from "../sheets/sheet.js";
import { askTakeover } from "../sheets/standby.js";
import { mayCommand, maySend, onStandby, state } from "../state.js";
import { putDown } from "../worksheet/hand.js";
import { stepsLeft } from "./steps.js";

export function bar(board, shown) {
  const tool = (name, label, count) => [
    icon(name),
    h("span", label),
    count > 0 && h("b.pip", { "aria-hidden": true }, count),
  ];
  const tab = (name, picture, label, count, disabled = false) =>
    button(tool(picture, label, count), () => choose(name), {
      class: `tool tab-${name}`,
      "aria-pressed": shown === name,
      disabled,
    });
  const evacuation = evacuationOf(board);
  return [
    h(
      "nav.tools",
      { "aria-label": "Board" },
      button(tool("menu", "More"), showMenu, { class: "tool" }),
      tab(
        "attention",
        "warning",
        "Who",
        board.maydays.length + board.unaccounted.length + board.ranks.dangers.length + board.ranks.others.length,
      ),
      tab("lanes", "lanes", "Lanes"),
      tab("companies", "companies", "Roll", 0, !board.calling),
      tab("steps", "steps", "Steps", stepsLeft(board).length),
      tab("log", "log", "Log"),
      control(tool("add", "Add"), () => askRiders({}), { class: "tool tool-add" }),
    ),
    onStandby() &&
      h(
        "div.orders.read-only",
        h("p", "Standby: read only"),
        maySend && button("Take over", askTakeover, { class: "danger" }),
      ),
    mayCommand() &&
      h(
        "div.orders",
        parButton(board),
        button(board.words.mayday, () => askMayday(), { class: "call-mayday" }),
        button(evacuation.name, () => askOrder(evacuation), {
          class: board.orders.some(({ kind, building }) => kind === "evacuation" && !building) ? "" : "danger",
        }),
      ),
  ];
}

function choose(tab) {
  state.tab = tab;
  putDown();
  closeSheet();
}

function parButton({ par, parOpen, order, words }) {
  if (parOpen && par.blocked) return button(`End ${words.par}…`, askEnd);
  if (parOpen) {
    return commandButton(
      `Complete ${words.par}`,
      `Complete ${words.par}`,
      { do: "complete" },
      { class: "good settling" },
    );
  }
  if (order) return button(order.leave ? "Allow re-entry" : "Resume work", askReentry, { class: "settling" });
  return button(`Call ${words.par}`, askPar, { class: "settling" });
}

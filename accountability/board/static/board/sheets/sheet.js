// One sheet at a time lies over the working pane. The head, the alarms and the foot stay in view and in reach.

import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { icon } from "../lib/icons.js";
import { onScreen, send } from "../live/taps.js";
import { redraw, state } from "../state.js";

let serial = 0;

/** `view(board)` is drawn afresh with each board. Once it gives nothing, its subject has gone, and the sheet closes. */
export function openSheet(title, view) {
  const opener = state.sheet?.opener ?? document.activeElement;
  state.sheet = { title, view, opener, key: ++serial, saw: onScreen() };
  redraw();
  queueMicrotask(() => document.querySelector(".sheet")?.focus({ preventScroll: true }));
}

export function closeSheet() {
  const opener = state.sheet?.opener;
  state.sheet = null;
  redraw();
  queueMicrotask(() => opener?.isConnected && opener.focus({ preventScroll: true }));
}

/** Sends a command for the board under which the sheet opened. If it is refused, the sheet stays, with what was typed. */
export async function sendAndStay(label, command, route) {
  const from = state.sheet;
  const { refused } = await send(label, command, { saw: from?.saw, route });
  if (from) from.refusal = refused?.detail;
  redraw();
  return !refused;
}

export async function sendAndClose(label, command) {
  const from = state.sheet;
  if ((await sendAndStay(label, command)) && state.sheet === from) closeSheet();
}

export function sheet(board) {
  if (!state.sheet) return null;
  const { title, view, key, refusal } = state.sheet;
  const content = view(board);
  if (!content) return closeSheet();
  // It takes no touch while it settles, so that a double tap cannot both open and answer it.
  return h(
    "div.sheet.settling",
    { key, role: "dialog", "aria-label": title, tabindex: -1 },
    h("header", h("h2", title), button([icon("close"), "Close"], closeSheet)),
    h("div.content", { tabindex: 0 }, content),
    refusal && h("p.refusal", refusal),
  );
}

addEventListener("keydown", ({ key }) => key === "Escape" && closeSheet());

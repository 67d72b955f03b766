// The policy's checklists. They remind and record; they never block.

import { commandButton } from "../controls.js";
import { h } from "../lib/dom.js";
import { capitalised, dotted, timeOfDay } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isPending, send } from "../live/taps.js";
import { askUndo } from "../sheets/command.js";
import { mayCommand } from "../state.js";
import { hornTimer } from "./horn.js";
import { nextToCall } from "./roll.js";

const URGENCY = ["mayday", "missing", "closing", "order", "par"];

export const stepsLeft = (board) =>
  [...board.checklists]
    .sort((a, b) => URGENCY.indexOf(a.kind) - URGENCY.indexOf(b.kind))
    .flatMap(({ steps }) => steps.filter((step) => step.done_at === null && !step.optional));

export function steps(board) {
  if (!board.checklists.length) {
    return h("p.empty", `The steps of ${board.policy.title} appear here with an order, a missing member or a mayday.`);
  }
  const equipment = board.order?.equipment;
  return board.checklists.map(({ id, kind, title, steps }) =>
    h(
      "section.checklist",
      { key: id },
      h("h2", title, h("b", `${steps.filter((step) => step.done_at !== null).length} of ${steps.length}`)),
      kind === "order" && equipment && h("p.equipment", h("b", "Lines and tools: "), equipment),
      steps.map((step) => h("div.step-row", { key: step.step }, stepButton(board, step), timerButton(board, step))),
    ),
  );
}

/** The next step and the horn, kept in view beside the companies. */
export function dock(board, tab) {
  const next = stepsLeft(board).find(({ step }) => !isPending({ do: "tick", step }));
  return [
    tab !== "lanes" && nextToCall(board),
    tab !== "steps" && next && h("div.next.settling", { key: next.step }, stepButton(board, next)),
    (tab !== "lanes" || board.parOpen || board.sounding) && hornTimer(board),
  ];
}

function stepButton(board, step) {
  const done = step.done_at !== null;
  const tick = { do: "tick", step: step.step };
  const role = step.role === "rit" ? board.words.rit : capitalised(step.role);
  const ticked = done && board.log.find((line) => line.t === step.done_at && line.undoable);
  const onclick = done ? ticked && (() => askUndo(ticked)) : () => send(step.text, tick);
  const acting = mayCommand() ? { type: "button", onclick, "aria-busy": isPending(tick) } : { "aria-readonly": true };
  return h(
    mayCommand() ? "button.step" : "div.button.step",
    { role: "checkbox", "aria-checked": done, ...acting },
    h("span.box", done && icon("confirmed")),
    h(
      "span.words",
      h("span.text", h("b.role", dotted(role, step.optional && "optional")), " ", step.text),
      step.say && h("q", step.say),
    ),
    h("span.when", done && [h("time", timeOfDay(board, step.done_at)), h("small", step.done_by)]),
  );
}

function timerButton({ policy }, { signal }) {
  const found = policy.signals[signal];
  if (!found?.length_s) return null;
  return commandButton(
    [icon("horn"), `${found.length_s} s`],
    `Time ${found.name}`,
    { do: "signal", signal },
    { "aria-label": `Time ${found.name}, ${found.length_s} s` },
  );
}

// The line under the head: whether the board is live, what became of the last tap, and the sound.

import { button, control } from "../controls.js";
import { awakeWarning } from "../lib/awake.js";
import { h } from "../lib/dom.js";
import { counted, span, timeOfDay } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { moveTo, others } from "../lib/moving.js";
import { loudest, silence } from "../live/alarms.js";
import { ageS, isStale } from "../live/link.js";
import { discard, isHeld, outbox, questions, refusals, unsent } from "../live/outbox.js";
import { isArmed, mayBeMuted, play } from "../live/tones.js";
import { DANGERS } from "../ranks.js";
import { askUndo } from "../sheets/command.js";
import { showOutbox, verdictOf } from "../sheets/outbox.js";
import { askQuestion } from "../sheets/question.js";
import { onStandby } from "../state.js";

export function strip(board) {
  const trouble = board && (held() || failure());
  return [
    isStale() ? banner(board) : h("p.live", h("i"), board ? "Live" : "Connecting"),
    h(
      "div.parts",
      { class: trouble && "yields" },
      board && !isStale() && deaf(board),
      board?.standby && standby(board.standby),
    ),
    h("div.last", trouble || (board && pending()) || (board && !isStale() && lastEntry(board))),
    !trouble && !isStale() && awakeWarning(),
    board && sound(board),
  ];
}

function banner(board) {
  const advice = `Use the radio. ${onStandby() ? "The standby has lost the server." : "Reconnecting…"}`;
  return h(
    "div.stale",
    icon("warning"),
    h("strong", { role: "alert" }, "Not live"),
    // A standby cannot say how much it has missed.
    !onStandby() && h("span.age", board ? `This is ${span(ageS())} old` : "No data"),
    h("span.advice", advice),
  );
}

function standby({ copies, role, label, state }) {
  if (isStale()) return others.waiting && button("Open the standby", () => moveTo(others.waiting), { class: "move" });
  if (role === "standby") return h("p.standby", { class: state }, label);
  if (!copies.length) return h("p.standby", "No backup copy");
  return copies.map((copy) => h("p.standby", { key: copy.what, class: copy.state }, copy.label));
}

function deaf({ alerts }) {
  const down = alerts.filter(({ kind }) => kind === "receiver_down").length;
  return down > 0 && h("p.deaf", icon("warning"), `${counted(down, "receiver")} down`);
}

const news = (classes, urgency, ...content) =>
  button(h("span", { "aria-live": urgency }, content), showOutbox, { key: classes, class: classes });

function pending() {
  const taps = unsent();
  const waiting = taps.filter(({ stored }) => !stored);
  if (waiting.length && (outbox.stuck || isStale()))
    return news(
      "pending",
      "polite",
      h("b", `${waiting.length} unsent`),
      " ",
      h("small", waiting[waiting.length - 1].label),
    );
  return (
    taps.length > 0 &&
    h(
      "p.pending",
      { role: "status" },
      h("i.spinner"),
      h("span", `Pending: ${taps.map(({ label }) => label).join("; ")}`),
    )
  );
}

function held() {
  const [asked] = questions();
  if (asked) {
    const content = h(
      "span",
      { "aria-live": "polite" },
      h("b", `Not stored yet: ${asked.label}.`),
      " Tap to answer the question.",
    );
    return button(content, () => askQuestion(asked.body.key), { class: "held" });
  }
  const tap = !isStale() && unsent().find(isHeld);
  return tap && news("held", "assertive", h("b", `Not sent yet: ${tap.label}.`), " Tap to send or discard it.");
}

/** It stays within the strip, so that it covers nothing. The outbox has every one in full. */
function failure() {
  const failed = refusals();
  const tap = failed[failed.length - 1];
  const others = failed.length > 1 && `(1 of ${failed.length}) `;
  return (
    tap && [
      news("failure", "assertive", others, h("b", `${verdictOf(tap)}: ${tap.label}. `), tap.refused.detail),
      button("OK", () => discard(tap), { class: "dismiss" }),
    ]
  );
}

function lastEntry(board) {
  const [line] = board.log;
  return (
    line && [
      h("p", h("time", timeOfDay(board, line.t)), h("span", line.text)),
      line.undoable && control([icon("undo"), "Undo"], () => askUndo(line), { key: "undo" }),
    ]
  );
}

function sound({ words }) {
  const alarms = loudest();
  const show = (name, top, bottom, onclick, tone) =>
    button([icon(name), h("span", h("b", top), " ", h("small", bottom))], onclick, { class: `sound ${tone}` });
  if (!isArmed()) return show("silenced", "Sound off", "Tap to arm", null, "unarmed");
  if (!alarms.length && mayBeMuted())
    return show("silenced", "Check sound", "Silent Mode mutes it", () => play("par_due"), "unarmed");
  if (!alarms.length) return show("bell", "Sound on", "Tap to test", () => play("par_due"), "");
  const names = {
    mayday: words.mayday,
    reentry: "Re-entry",
    unaccounted: "Unaccounted",
    ...DANGERS,
    stale: "Not live",
    held: "Not sent",
    par_due: `${words.par} due`,
  };
  return show("bell", "Silence", names[alarms[0].kind], () => silence(...alarms), "ringing");
}

// The parts that panes and sheets share.

import { h } from "./lib/dom.js";
import { dotted, span } from "./lib/format.js";
import { icon } from "./lib/icons.js";
import { isRinging, silence } from "./live/alarms.js";
import { now } from "./live/link.js";
import { isPending, send } from "./live/taps.js";
import { isIn, wordFor } from "./model.js";
import { isWall, mayCommand } from "./state.js";

export function button(content, onclick, props = {}) {
  return h("button", { type: "button", key: typeof content === "string" ? content : null, onclick, ...props }, content);
}

/** A button that only command sees. */
export const control = (...args) => mayCommand() && button(...args);

/** Sends a command in one touch, and shows it as pending until it is stored. */
export function commandButton(content, label, command, props = {}) {
  return control(content, () => send(label, command), { "aria-busy": isPending(command), ...props });
}

/** Something that opens a sheet, except on the wall, where nothing does. */
export function opener(classes, open, props, ...children) {
  if (isWall) return h(`div.${classes}`, props, children);
  return h(`button.plain.${classes}`, { type: "button", onclick: open, ...props }, children);
}

export function silencer(alarm, about, ...others) {
  if (isWall) return null;
  const ringing = [alarm, ...others].some(isRinging);
  return button(icon(ringing ? "bell" : "silenced"), () => silence(alarm, ...others), {
    key: "silence",
    class: "square",
    "aria-label": `${ringing ? "Silence" : "Silenced"}: ${about}`,
    disabled: !ringing,
  });
}

const LONG_NAME = 7;
export const hasLongName = (unit) => unit.length > LONG_NAME;

/** A company's name. Mutual aid shares its first words, and tankers their letters, so it is those that give way. */
export function nameOf(unit) {
  const [, first, last] = (hasLongName(unit) && unit.match(/^(.+ )(\S+)$/)) || unit.match(/^(\D{4,})(\d+)$/) || [];
  return h("span.company", first && h("small", first), h("b", last ?? unit));
}

export const unitBadge = (unit, otherwise) => h("b.unit", unit ? nameOf(unit) : otherwise);

/** Inside, it says what that rests on. */
export function mark(board, member) {
  const { standing, where, rests_on, at_pump } = member;
  if (member.stillIn) return h("span.mark.inside", icon("inside"), "In, answered");
  const shown = standing === "waiting" && isIn(member) ? where : standing;
  const byTag = shown === "inside" && rests_on === "tag" && "Tag inside";
  const pumping = at_pump && ["waiting", "outside", "unknown"].includes(shown) && "At pump";
  return h(
    "span.mark",
    { class: standing },
    icon(pumping ? "waiting" : standing),
    byTag || pumping || wordFor(board, shown),
  );
}

/** How old the evidence is, and how long the member has been in. */
export function ages({ heard_at, inside_since, tagged }, asOf = now()) {
  const heard = heard_at === null ? "Tag not heard" : `Heard ${span(asOf - heard_at)} ago`;
  return dotted(tagged && heard, inside_since !== null && `inside ${span(asOf - inside_since)}`);
}

export const facts = (rows) =>
  h(
    "dl.facts",
    rows.filter((row) => row?.[1]).map(([label, value]) => h("div", { key: label }, h("dt", label), h("dd", value))),
  );

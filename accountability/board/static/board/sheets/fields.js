// Form parts. The browser holds what is chosen and typed, so a new board cannot disturb it.

import { control } from "../controls.js";
import { h } from "../lib/dom.js";
import { capitalised } from "../lib/format.js";
import { unsent } from "../live/outbox.js";
import { isPending } from "../live/taps.js";
import { redraw, state } from "../state.js";
import { ZONES } from "../zones.js";
import { closeSheet, sendAndClose } from "./sheet.js";

const NAME_LENGTH = 160;
const MOST_COUNTS = 9;
export const TEXT_LENGTH = 1000;
const ROLES = ["firefighter", "driver", "officer", "chief", "safety_officer", "investigator"];

/** An answer left blank is undefined, and so is not sent. */
function answersOf(form) {
  const data = new FormData(form);
  return {
    one: (name) => data.get(`${name}-other`)?.trim() || data.get(name)?.trim() || undefined,
    many: (name) => (data.has(name) ? data.getAll(name) : undefined),
  };
}

/** What the open sheet's form holds now, for the fields that depend on others. */
export const answered = (name, atFirst = undefined) => (state.sheet?.answers ? state.sheet.answers.one(name) : atFirst);

function noteAnswers({ currentTarget }) {
  const from = state.sheet;
  // Twice, since drawing the first answers may change what other fields have chosen by default.
  const note = () => {
    from.answers = answersOf(currentTarget);
    redraw();
  };
  note();
  setTimeout(note);
}

/** `toCommand(answers)` makes the command. `note` stays in view above the button. */
export function form({ toCommand, ...options }, ...fields) {
  const onAnswers = (answers) => sendAndClose(options.label ?? options.submit, toCommand(answers));
  return askingForm({ ...options, stays: true, onAnswers }, ...fields);
}

/** Hands its answers to `onAnswers`, and then closes the sheet unless it `stays`. */
export function askingForm(
  { submit, label = submit, tone = "primary", first = false, pinned = true, note = "", stays = false, onAnswers },
  ...fields
) {
  function onsubmit(event) {
    event.preventDefault();
    const answers = answersOf(event.target);
    const unanswered = [...event.target.querySelectorAll("[data-needed]")].find(
      (each) => !answers.one(each.dataset.needed),
    );
    if (unanswered) return complain(unanswered.querySelector("input"));
    onAnswers(answers);
    if (!stays) closeSheet();
  }
  const busy = unsent().some((tap) => tap.label === label);
  const send = h("button.submit", { class: tone, "aria-busy": busy }, submit);
  return h(
    "form",
    { onsubmit, oninput: noteAnswers, onchange: noteAnswers, class: first && "submit-first" },
    first ? [send, fields] : [fields, h("footer", { class: pinned && "pinned" }, note && h("p", note), send)],
  );
}

function complain(input) {
  input.setCustomValidity("This needs an answer.");
  input.reportValidity();
  input.setCustomValidity("");
}

/**
 * Options are texts, or `[value, text]`. `other` adds a place to type one that is not listed; it may be that box's
 * attributes. `bare` leaves out the tick boxes, and `half` lets two choices share a row.
 * @param {{ chosen?: unknown[], several?: boolean, other?: boolean | object, needed?: boolean, bare?: boolean, half?: boolean }} [how]
 */
export function choice(name, legend, options, how = {}) {
  const { chosen = [], several = false, other = false, needed = false, bare = false, half = false } = how;
  const forgetTyped = ({ target }) => {
    const typed = target.form.elements[`${name}-other`];
    if (typed && !several) typed.value = "";
  };
  const forgetChosen = ({ target }) => {
    for (const radio of target.closest("fieldset").querySelectorAll("[type=radio]")) radio.checked = false;
  };
  function option(each) {
    const [value, text] = Array.isArray(each) ? each : [each, each];
    const type = several ? "checkbox" : "radio";
    const input = h("input", { type, name, value, checked: chosen.includes(value), onchange: forgetTyped });
    return h("label.option", { key: value }, input, h("span", text));
  }
  const typed = {
    name: `${name}-other`,
    placeholder: "Other…",
    "aria-label": `${legend}: other`,
    oninput: forgetChosen,
  };
  return h(
    "fieldset",
    { key: name, class: `${bare ? "bare" : ""} ${half ? "half" : ""}`, "data-needed": needed && name },
    h("legend", legend),
    h(
      "div.options",
      options.map(option),
      other && h("input.other", { ...typed, maxlength: NAME_LENGTH, autocomplete: "off", ...other }),
    ),
  );
}

/** @type {(name: string, label: string, attributes?: Record<string, unknown>) => unknown} */
export function field(name, label, { needed = false, ...attributes } = {}) {
  const input = h("input", { name, maxlength: NAME_LENGTH, autocomplete: "off", ...attributes });
  return h("label.field", { key: name, "data-needed": needed && name }, label, input);
}

/** The head counts that take one touch. */
export function countsNear(expected) {
  const least = Math.max(0, expected + 2 - MOST_COUNTS);
  return Array.from({ length: expected + 2 - least }, (_, index) => String(least + index));
}

/** @type {(legend: string, expected: number | null, how?: Record<string, any>) => unknown} */
export function countChoice(legend, expected, { counts = countsNear(expected), ...how } = {}) {
  const other = { type: "number", inputmode: "numeric", min: how.most ? 1 : 0, max: how.most };
  return h("div.counts", choice("count", legend, counts, { other, ...how }));
}

/** The field `zone`, and then the field `name` for a place in that zone. */
export function placeChoice({ worksheet }, name, legend, { zone, zones = ["outside", "indoors", "hazard"], ...how }) {
  const chosenZone = answered("zone", zone);
  const lanes = worksheet.lanes.filter((lane) => lane.zone === chosenZone && !lane.holding);
  return [
    choice(
      "zone",
      "Zone",
      zones.map((each) => [each, ZONES[each]]),
      { chosen: [zone] },
    ),
    // With a key of its own, so that a place chosen in one zone is not carried into another.
    h(
      "div",
      { key: chosenZone },
      choice(name, legend, [...new Set(lanes.map(({ division }) => division))], { other: true, ...how }),
    ),
  ];
}

/** What is not a number goes as typed, for the server to refuse by name. */
export const toCount = (text) => (/^\d+$/.test(text) ? Number(text) : text);

export const roleChoice = (role) =>
  choice(
    "role",
    "Role",
    ROLES.map((each) => [each, capitalised(each)]),
    { chosen: [role] },
  );

export const tile = (text, note, onclick, props) =>
  control([h("b", text), note && h("small", note)], onclick, { key: text, ...props });

/**
 * A tile that sends its command and closes the sheet.
 * @type {(text: string, note: unknown, command: Command, props?: Record<string, unknown>) => unknown}
 */
export const commandTile = (text, note, command, { label = text, ...props } = {}) =>
  tile(text, note, () => sendAndClose(label, command), { "aria-busy": isPending(command), ...props });

export const tiles = (...children) => h("div.tiles", children);
export const hint = (...text) => h("p.hint", text);

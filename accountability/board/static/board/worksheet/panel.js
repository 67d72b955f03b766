// @ts-check
// The parts of the panel that stands beside the lanes while something is in the hand.

import { button, control } from "../controls.js";
import { h } from "../lib/dom.js";
import { icon } from "../lib/icons.js";
import { countsNear } from "../sheets/fields.js";
import { putDown } from "./hand.js";
import { amend } from "./moves.js";

/**
 * @param {string} key
 * @param {string} title
 * @param {string} note
 * @param {unknown[]} content
 */
export const panel = (key, title, note, ...content) =>
  h(
    "section.panel.settling",
    { key, "aria-label": "In hand" },
    h(
      "header",
      h("h2", h("span", title), " ", h("small", note)),
      button(icon("close"), putDown, { key: "done", class: "square", "aria-label": "Done" }),
    ),
    h("div.panel-body", content),
  );

/**
 * A titled group of buttons, or nothing if it has none.
 * @param {string} kind
 * @param {string | null} title
 * @param {unknown[]} buttons
 */
export function keys(kind, title, ...buttons) {
  const shown = buttons.flat().filter(Boolean);
  const named = { key: title ?? kind, role: "group", "aria-label": title };
  return shown.length > 0 && h("div.keys", { ...named, class: kind }, title && h("h3", title), shown);
}

/**
 * A button that does its job and empties the hand.
 * @param {string} text
 * @param {() => unknown} act
 * @param {object} [props]
 */
export function lastly(text, act, props) {
  function onclick() {
    act();
    putDown();
  }
  return control(text, onclick, props);
}

/**
 * The head counts of the crews that are coming out. Only a count brings a crew out.
 * @param {Board} board
 * @param {Crew[]} crews
 */
export function countKeys(board, crews) {
  const leaving = crews.filter(({ members }) => members.some(({ coming_out }) => coming_out));
  const allOut = (/** @type {Crew[]} */ some) => () =>
    amend(board, "counted out", some, ({ members }) => ({ count: members.length }));
  /** @param {Crew} crew */
  function countsOf(crew) {
    const expected = crew.members.length;
    const others = countsNear(expected)
      .map(Number)
      .filter((count) => count > 0 && count !== expected);
    const enter = (/** @type {number} */ count) => () => amend(board, `counted ${count}`, [crew], () => ({ count }));
    return keys(
      "numbers",
      `${crew.name}'s count on coming out`,
      control(`All ${expected}`, allOut([crew]), { class: "primary" }),
      others.reverse().map((count) => control(String(count), enter(count))),
    );
  }
  const sizes = leaving.map(({ name, members }) => `${name} ${members.length}`).join(", ");
  return [
    leaving.length > 1 && keys("whole", null, control(`All counted: ${sizes}`, allOut(leaving), { class: "primary" })),
    leaving.map(countsOf),
  ];
}

// @ts-check
// Sheets that ask for one value, and hand it back.

import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { askingForm, field, hint } from "./fields.js";
import { closeSheet, openSheet } from "./sheet.js";

const MINUTES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30];

/**
 * @param {string} title
 * @param {(minutes: number) => unknown} use
 */
export function askMinutes(title, use) {
  const choose = (/** @type {number} */ minutes) => () => {
    use(minutes);
    closeSheet();
  };
  const key = (/** @type {number} */ minutes) =>
    button(String(minutes), choose(minutes), { "aria-label": `${minutes} min ago` });
  openSheet(title, () => [
    hint("How many minutes ago? In doubt, take the longer."),
    h("div.readings", MINUTES.map(key)),
  ]);
}

/**
 * @param {string} title
 * @param {string} label
 * @param {(text: string) => unknown} use
 */
export function askText(title, label, use) {
  const onAnswers = (/** @type {Answers} */ { one }) => use(one("text") ?? "");
  openSheet(title, () => askingForm({ submit: "Save", onAnswers }, field("text", label, { needed: true })));
}

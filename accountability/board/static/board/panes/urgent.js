// Maydays, the known missing and other dangers. None is ever scrolled away: the more there are, the terser each gets.

import { opener } from "../controls.js";
import { h, render } from "../lib/dom.js";
import { dotted, groupBy } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { byCompany, DANGERS } from "../ranks.js";
import { openSheet } from "../sheets/sheet.js";
import { alertCard } from "./alerts.js";
import { companyFlags, flag, flagChips } from "./flags.js";
import { maydayCard, maydayLine } from "./mayday.js";

const MOST_LARGE_FLAGS = 2;

function cards(board, compact) {
  const { missing, dangers } = board.ranks;
  const large = !compact && missing.length <= MOST_LARGE_FLAGS;
  return [
    board.maydays.map((mayday) => maydayCard(board, mayday, compact)),
    large ? missing.map((member) => flag(board, member)) : companyFlags(board, missing),
    dangers.map((alert) => alertCard(board, alert, compact)),
  ];
}

const showAll = () =>
  openSheet("Urgent", (board) => {
    const all = cards(board, true).flat();
    return all.length > 0 && h("div.urgent-cards", all);
  });

const line = ([key, tone, picture, title, text]) =>
  opener("danger-line", showAll, { key, class: tone }, icon(picture), h("span", h("b", title), " ", text));

/** The count comes first, since the end of a line may be cut off. */
const titled = (word, { length }) => (length > 1 ? `${word} × ${length}:` : `${word}:`);

/** `[key, tone, icon, title, text]` for each kind of danger. */
function dangerLines(board) {
  const subjectOf = ({ subject }) => board.member.get(subject)?.unit ?? board.member.get(subject)?.name ?? subject;
  function shortCount({ kind, subject }) {
    const short = kind === "count_mismatch" && board.unit.get(subject)?.miscount;
    return short && short.count !== short.expected && `${subject}, ${short.count} of ${short.expected}`;
  }
  return [...groupBy(board.ranks.dangers, ({ kind }) => kind)].map(([kind, alerts]) => {
    const inWords = alerts.length === 1 || ["hazard", "injury", "server", "gap"].includes(kind);
    const parts = new Set(alerts.map((alert) => shortCount(alert) || (inWords ? alert.text : subjectOf(alert))));
    const title = titled(DANGERS[kind], alerts);
    return [kind, "warning", kind === "conflict" ? "conflict" : "warning", title, [...parts].join("; ")];
  });
}

function allLines(board) {
  const { maydays } = board;
  const { missing } = board.ranks;
  const inFull = ({ name, unit, division }) => dotted(name, unit, division);
  const units = byCompany(missing).map(([unit, some]) => (missing.length > 2 && unit) || some.map(inFull));
  return [
    maydays.length > 0 && [
      "mayday",
      "mayday",
      "mayday",
      titled(board.words.mayday, maydays),
      maydays.map((mayday) => maydayLine(board, mayday)).join("; "),
    ],
    missing.length > 0 && [
      "missing",
      "unaccounted",
      "unaccounted",
      `${missing.length} missing:`,
      units.flat().join(", "),
    ],
    ...dangerLines(board),
  ].filter(Boolean);
}

const briefMaydays = (board) => board.maydays.map((mayday) => maydayCard(board, mayday, true));
const digestRow = ([key, tone, , title, text]) => h("span", { key, class: tone }, h("b", title), " ", text);

// From the fullest to the tersest.
const FORMS = [
  (board) => cards(board, false),
  (board) => cards(board, true),
  (board) => [briefMaydays(board), companyFlags(board, board.ranks.missing), dangerLines(board).map(line)],
  (board) => [
    briefMaydays(board),
    flagChips("missing", board.ranks.missing, "unaccounted"),
    dangerLines(board).map(line),
  ],
  (board) => [
    briefMaydays(board),
    allLines(board)
      .filter(([key]) => key !== "mayday")
      .map(line),
  ],
  (board) => allLines(board).map(line),
  (board) => opener("digest", showAll, {}, allLines(board).map(digestRow)),
];

let drawn = { what: null, form: 0 };

/** Draws the fullest form that fits. `room` changes whenever the space for it may have. */
export function drawUrgent(element, board, room) {
  const { missing, dangers } = board.ranks;
  const ids = [...board.maydays, ...missing, ...dangers].map(({ id, kind, subject }) => id ?? kind + subject);
  const what = JSON.stringify([room, ids]);
  let form = what === drawn.what ? drawn.form : 0;
  for (; form < FORMS.length; form++) {
    render(element, FORMS[form](board));
    if (element.scrollHeight <= element.clientHeight + 1) break;
  }
  drawn = { what, form: Math.min(form, FORMS.length - 1) };
}

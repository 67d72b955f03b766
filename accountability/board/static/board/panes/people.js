// @ts-check
// Members as rows, each of which opens that member.

import { mark, opener, unitBadge } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span } from "../lib/format.js";
import { now } from "../live/link.js";
import { placeName } from "../model.js";
import { showMember } from "../sheets/member.js";

/**
 * @param {Board} board
 * @param {string} title
 * @param {Member[]} members
 * @param {boolean} [isLarge]
 */
export function people(board, title, members, isLarge = false) {
  return (
    members.length > 0 &&
    h(
      "section.people",
      { key: title, class: isLarge && "last-few" },
      h("h2", title, h("b", members.length)),
      members.map((member) => personRow(board, member)),
    )
  );
}

/**
 * @param {Board} board
 * @param {Member} member
 */
export function personRow(board, member) {
  return opener(
    "person",
    () => showMember(member.id),
    { key: member.id },
    unitBadge(member.unit, "–"),
    h(
      "span.who",
      h("strong", member.name, member.unsure && "?"),
      h(
        "small",
        dotted(member.owes_post && "Due at the command post", placeName(board, member), member.task, member.hint) ||
          "No assignment",
      ),
    ),
    h("span.how", mark(board, member), member.inside_since !== null && h("small", span(now() - member.inside_since))),
  );
}

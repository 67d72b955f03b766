// The unaccounted, in red: a large card each, a card for each company, or a chip for each company.

import { ages, control, nameOf, opener, silencer, unitBadge } from "../controls.js";
import { h } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { byCompany } from "../ranks.js";
import { showCompany } from "../sheets/company.js";
import { askMayday } from "../sheets/mayday.js";
import { showMember } from "../sheets/member.js";

const MOST_NAMED_APART = 3;

const alertOn = ({ alerts }, kind) => alerts.find((alert) => alert.kind === kind);
const titleOf = (member) => (alertOn(member, "reentry") ? "Went back in" : "Unaccounted");
const open = (unit, members) => () => (members.length > 1 && unit ? showCompany(unit) : showMember(members[0].id));
/** Those with no company have no sheet in common, so each stands alone. */
const groups = (members) =>
  byCompany(members).flatMap(([unit, some]) => (unit ? [[unit, some]] : some.map((one) => [null, [one]])));

export function flag(board, member, compact = false) {
  const alert = alertOn(member, "reentry") ?? alertOn(member, "unaccounted");
  return h(
    "article.flag",
    { key: member.id, class: compact && "compact", "aria-label": `Unaccounted: ${member.name}` },
    opener(
      "about",
      () => showMember(member.id),
      {},
      h("span.kicker", icon("unaccounted"), titleOf(member)),
      h("strong.name", member.name, member.unsure && " (name not sure)"),
      h("span.post", unitBadge(member.unit, "No company"), member.task),
      h("span.where", member.last_known),
      member.hint && h("span.ages", `Tags suggest: ${member.hint}`),
      !compact && h("span.ages", ages(member)),
    ),
    !compact && alert && h("p.todo", alert.action),
    h(
      "div.buttons",
      control(board.words.mayday, () => askMayday(member.id), { class: "danger grow" }),
      alert && silencer(alert, member.name),
    ),
  );
}

export const companyFlags = (board, members) =>
  members.length <= MOST_NAMED_APART
    ? members.map((member) => flag(board, member, true))
    : groups(members).map(([unit, some]) => (some.length > 1 ? companyFlag(unit, some) : flag(board, some[0], true)));

function companyFlag(unit, members) {
  const [alarm, ...others] = members.flatMap(({ alerts }) => alerts);
  return h(
    "article.flag.compact",
    { key: `unit ${unit}`, "aria-label": `Unaccounted: ${members.length} of ${unit}` },
    opener(
      "about",
      open(unit, members),
      {},
      h("span.kicker", icon("unaccounted"), `${members.length} unaccounted`),
      h("span.post", unitBadge(unit), [...new Set(members.map(({ division }) => division))].filter(Boolean).join(", ")),
      h("span.where", members.map(({ name }) => name).join(", ")),
    ),
    alarm && h("div.buttons", silencer(alarm, unit, ...others)),
  );
}

export function flagChips(title, members, tone) {
  const chip = ([unit, some]) =>
    opener(
      "flag-chip",
      open(unit, some),
      { key: unit ?? some[0].id },
      h("span", nameOf(unit ?? "–"), " ", h("small", some[0].division)),
      h("span", some.length > 1 ? counted(some.length, "member") : some[0].name),
    );
  return (
    members.length > 0 &&
    h(
      "section.flag-chips",
      { key: title, class: tone },
      h("h2", icon(tone), `${members.length} ${title}`),
      groups(members).map(chip),
    )
  );
}

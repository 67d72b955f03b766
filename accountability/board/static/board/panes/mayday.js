import { ages, control, opener, silencer, unitBadge } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import { unsent } from "../live/outbox.js";
import { askMaydayMember, askOutcome, askRit, maydayFacts, showMayday } from "../sheets/mayday.js";
import { showOutbox } from "../sheets/outbox.js";
import { unsentWord } from "./confirm.js";

/** Those on the board, after any that this tablet has declared and the server does not show yet. */
export function maydaysOf(board) {
  const declared = unsent().filter(({ body }) => body.do === "mayday");
  const isNew = ({ body }) => !body.member || !board.maydays.some(({ member }) => member === body.member);
  const asMayday = (tap) => ({ id: tap.body.key, member: tap.body.member, declared_at: tap.madeAt, rit: [], tap });
  return [...declared.filter(isNew).map(asMayday), ...board.maydays];
}

export function maydayLine(board, { member: id, tap, location }) {
  const member = board.member.get(id);
  return dotted(tap && unsentWord(tap), location, member?.name ?? "Not identified", member?.unit, member?.division);
}

/** Brief, so that it hides no other mayday or alert. The details follow those. */
export function maydayCard(board, mayday, compact) {
  const { words } = board;
  const { tap } = mayday;
  const member = board.member.get(mayday.member);
  const name = member?.name ?? "Not identified";
  return h(
    "article.flag.mayday",
    { key: mayday.id, class: compact && "brief", "aria-label": `${words.mayday}: ${name}` },
    opener(
      "about",
      () => (tap ? showOutbox() : showMayday(mayday.id)),
      {},
      h("span.kicker", icon("mayday"), words.mayday, h("time", span(now() - mayday.declared_at))),
      mayday.location && h("strong.where.given", mayday.location),
      h("strong.name", name),
      member && [h("span.post", unitBadge(member.unit, "No company"), member.task), h("span.where", member.last_known)],
      h(
        "span.ages",
        dotted(member && !compact && ages(member), mayday.rit.length && `${words.rit}: ${mayday.rit.join(", ")}`),
      ),
    ),
    tap
      ? h("p.unsent-note", `${unsentWord(tap)}. Announce it by radio.`)
      : h(
          "div.buttons",
          !member && control("Identify", () => askMaydayMember(mayday.id), { class: "grow" }),
          control(`Send ${words.rit}`, () => askRit(mayday.id), { class: "grow" }),
          control("Resolve", () => askOutcome(mayday.id), { class: "grow" }),
          silencer({ kind: "mayday", subject: mayday.id }, `${words.mayday}, ${name}`),
        ),
  );
}

export function maydayDetails(board, mayday) {
  const title = dotted(board.policy.mayday_format, board.member.get(mayday.member)?.name);
  return h("article.details", { key: mayday.id, "aria-label": title }, h("h2", title), maydayFacts(board, mayday));
}

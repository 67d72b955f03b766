import { ages, commandButton, control, opener, silencer, unitBadge } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import {
  askDetails,
  askMaydayMember,
  askOutcome,
  askRit,
  maydayFacts,
  PROGRESS,
  showMayday,
} from "../sheets/mayday.js";

const locationOf = ({ division, location }) =>
  division && !location?.includes(division) ? dotted(division, location) : location;

export function maydayLine(board, mayday) {
  const member = board.member.get(mayday.member);
  const where = locationOf(mayday) ?? member?.division;
  return dotted(mayday.unsent && "Unsent", where, member?.name ?? "Not identified", member?.unit);
}

function progressButtons({ id, progress }) {
  const isReached = (step) => progress.some(({ what }) => what === step);
  return Object.entries(PROGRESS).map(([step, word]) =>
    isReached(step)
      ? h("span.progress", { key: step }, icon("confirmed"), word)
      : commandButton(word, word, { do: "update_mayday", mayday: id, progress: step }, { class: "grow" }),
  );
}

/** Brief, so that it hides no other mayday or alert. The details follow those. */
export function maydayCard(board, mayday, compact) {
  const { words } = board;
  const member = board.member.get(mayday.member);
  const name = member?.name ?? "Not identified";
  return h(
    "article.flag.mayday",
    { key: mayday.id, class: compact && "brief", "aria-label": `${words.mayday}: ${name}` },
    opener(
      "about",
      () => showMayday(mayday.id),
      {},
      h("span.kicker", icon("mayday"), words.mayday, h("time", span(now() - mayday.declared_at))),
      locationOf(mayday) && h("strong.where.given", locationOf(mayday)),
      h("strong.name", name, member?.unsure && "?"),
      member && [
        h("span.post", unitBadge(member.unit, "No company"), member.task),
        !locationOf(mayday) && h("span.where", member.last_known),
      ],
      h(
        "span.ages",
        dotted(
          member && !compact && ages(member),
          !compact && member?.conditions.join(", "),
          member?.hint,
          mayday.rit.length && `${words.rit}: ${mayday.rit.join(", ")}`,
        ),
      ),
    ),
    mayday.unsent && h("p.unsent-note", "Unsent. Announce it by radio."),
    h(
      "div.buttons",
      member
        ? control("Where?", () => askDetails(mayday.id), { class: "grow" })
        : control("Identify", () => askMaydayMember(mayday.id), { class: "grow" }),
      control(`Send ${words.rit}`, () => askRit(mayday.id), { class: "grow" }),
      control("Resolve", () => askOutcome(mayday.id), { class: "grow" }),
      !mayday.unsent && silencer({ kind: "mayday", subject: mayday.id }, `${words.mayday}, ${name}`),
    ),
    !compact && mayday.rit.length > 0 && h("div.buttons", progressButtons(mayday)),
  );
}

export function maydayDetails(board, mayday) {
  const title = dotted(board.policy.mayday_format, board.member.get(mayday.member)?.name);
  return h("article.details", { key: mayday.id, "aria-label": title }, h("h2", title), maydayFacts(board, mayday));
}

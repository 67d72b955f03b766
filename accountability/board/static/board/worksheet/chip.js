// @ts-check
// One crew at a glance: its count, task, clock and worst state.

import { clocksOf } from "../clocks.js";
import { nameOf, opener } from "../controls.js";
import { h } from "../lib/dom.js";
import { capitalised, dotted } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import { showCompany } from "../sheets/company.js";
import { showMember } from "../sheets/member.js";
import { askRiders } from "../sheets/riders.js";
import { mayCommand } from "../state.js";
import { isInBuilding } from "../zones.js";
import { picked, toggleCrew } from "./hand.js";
import { PROPOSED } from "./proposals.js";
import { sinceOf } from "./sorting.js";

/** @typedef {[tone: string, picture: string | null, word: string]} State */

/** @param {number} seconds */
const minutes = (seconds) => `${Math.max(0, Math.floor(seconds / 60))} min`;

/**
 * A narrow chip has room for "6m" only.
 * @param {string} text
 */
const brief = (text) =>
  text.endsWith(" min") ? [text.slice(0, -4), h("span.long", " "), "m", h("span.long", "in")] : text;

/**
 * @param {Board} board
 * @param {Crew} crew
 * @param {boolean} [isNext] Whether it has waited longest in a queue.
 */
export function chip(board, crew, isNext = false) {
  const { key, name, unit, members, toArrive } = crew;
  const held = members.filter(({ id }) => picked().includes(id)).length;
  const count = held && held < members.length ? `${held}/${members.length}` : members.length || "";
  /** @type {State | []} */
  const [tone, picture, word] =
    (members.length > 0 && (worstOf(board, crew) ?? (isNext && ["next", null, "Next"]))) || [];
  const classes = [
    tone && `has-state is-${tone}`,
    toArrive && "to-arrive",
    members.some(({ unsent }) => unsent) && "unsent",
  ];
  return opener(
    "chip",
    () => touch(crew),
    {
      key,
      class: classes.filter(Boolean).join(" "),
      "data-crew": name,
      "aria-pressed": mayCommand() ? held > 0 : null,
    },
    h("span.who", nameOf(unit ? labelOf(crew) : name), " ", unit && h("b.heads", count, isUnsure(crew) && "?")),
    " ",
    h("span.task", taskOf(board, crew)),
    " ",
    word && h("span.state", picture && icon(picture), word),
    " ",
    !toArrive && h("span.times", clock(board, crew), " ", lastHeard(crew)),
  );
}

/** @param {Crew} crew */
function touch(crew) {
  const { unit, members, toArrive } = crew;
  if (!mayCommand()) return unit ? showCompany(unit) : showMember(members[0].id);
  return toArrive && !members.length ? askRiders(toArrive) : toggleCrew(crew);
}

/** @param {Crew} crew */
const labelOf = ({ name, toArrive }) =>
  toArrive?.mutual_aid && !name.startsWith(toArrive.agency) ? `${toArrive.agency} ${name}` : name;

/** @param {Crew} crew */
const isUnsure = ({ members }) => members.some(({ unsure }) => unsure);

/**
 * @param {Board} board
 * @param {Crew} crew
 */
function taskOf(board, { members, unit }) {
  const posts = Object.entries(board.posts).filter(([, id]) => members.some((member) => member.id === id));
  const supervises = members.some(({ id }) => board.members.some(({ supervisor }) => supervisor === id));
  const [{ task = "", rescue = false, qualification = "interior" } = {}] = members;
  const titles = posts.map(([post]) => capitalised(post));
  return dotted(
    ...titles.filter((title) => title !== task),
    supervises && "Supervisor",
    task || (rescue && "Rescue") || board.unit.get(unit ?? "")?.agency,
    !unit && qualification !== "interior" && (qualification === "unknown" ? "Qualified?" : qualification),
  );
}

/**
 * @param {Board} board
 * @param {Crew} crew
 * @returns {State | null}
 */
function worstOf(board, { members, unit }) {
  /** @param {(member: Member) => unknown} holds */
  const any = (holds) => members.find(holds);
  const short = board.unit.get(unit ?? "")?.miscount;
  const proposal = any(({ proposal }) => proposal)?.proposal;
  const leaving = any(({ coming_out }) => coming_out);
  const air = clocksOf(board, members)?.air?.level;
  const isCalled = board.parOpen && any(({ status }) => status);

  if (any(({ standing }) => standing === "mayday")) return ["mayday", "mayday", board.words.mayday];
  if (any(({ standing }) => standing === "unaccounted")) return ["danger", "unaccounted", "Unaccounted"];
  if (short && any(({ id }) => short.members.includes(id)))
    return ["doubt", "warning", short.count === short.expected ? "Trouble" : `${short.count} of ${short.expected}`];
  if (any(({ standing }) => standing === "conflict")) return ["doubt", "conflict", "Conflict"];
  if (any(({ doubted }) => doubted)) return ["doubt", "warning", "Left inside"];
  if (air === "low") return ["danger", "warning", "Low air"];
  if (any(({ unsent }) => unsent))
    return ["unsent", null, leaving ? `Unsent: to ${leaving.assigned?.division}` : "Unsent"];
  if (any(({ stillIn }) => stillIn)) return ["caution", "inside", "In, answered"];
  if (leaving) return ["caution", "outside", `Coming out to ${leaving.assigned?.division}`];
  if (any(({ must_leave, zone, rescue }) => must_leave && isInBuilding(zone) && !rescue))
    return ["caution", "outside", "Must leave"];
  if (any(({ pullingBack, status }) => pullingBack && status !== "confirmed")) return ["caution", null, "Pull back"];
  if (proposal) return ["proposed", "seen", PROPOSED[proposal]];
  if (isCalled && any(({ status }) => status && status !== "confirmed")) return ["called", "waiting", "To answer"];
  if (isCalled) return ["confirmed", "confirmed", "Answered"];
  if (any(({ rest, zone }) => rest === "due" && zone !== "hazard")) return ["due", null, "Rehab due"];
  if (members.every(({ rest, resting }) => rest === "ready" && resting)) return ["confirmed", null, "Rested"];
  return null;
}

/**
 * The air that is left, or else the time in this lane.
 * @param {Board} board
 * @param {Crew} crew
 */
function clock(board, crew) {
  const air = clocksOf(board, crew.members)?.air;
  if (air) return h("b.air", { class: `air-${air.level}` }, h("span.long", "air "), brief(air.text));
  return sinceOf(crew) < Number.MAX_VALUE && h("span.wait", minutes(now() - sinceOf(crew)));
}

/** @param {Crew} crew */
function lastHeard({ members }) {
  const times = members.flatMap(({ heard_from_at }) => heard_from_at ?? []);
  if (!times.length || !isInBuilding(members[0].zone)) return null;
  return h(
    "span.heard",
    icon("said"),
    h("span.long", "last "),
    h("span.word", "heard "),
    brief(minutes(now() - Math.max(...times))),
  );
}

import { facts } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span, timeOfDay } from "../lib/format.js";
import { newKey } from "../lib/http.js";
import { now } from "../live/link.js";
import { subjectOf, together } from "../people.js";
import { state } from "../state.js";
import { picked, putDown } from "../worksheet/hand.js";
import { isInBuilding } from "../zones.js";
import { answered, choice, commandTile, field, form, hint, TEXT_LENGTH, tile, tiles } from "./fields.js";
import { askTransport } from "./member-forms.js";
import { memberPicker } from "./picker.js";
import { askCount } from "./report.js";
import { openSheet } from "./sheet.js";

// What each button states, besides its words.
const OUTCOMES = {
  Rescued: { out: true },
  "Got out unaided": { out: true },
  "Found safe, still inside": { out: false },
  "False alarm": { false_alarm: true },
  "Repeat of another call": { false_alarm: true },
};
const PLIGHTS = [
  "Trapped",
  "Lost",
  "Injured",
  "Fell",
  "Low on air",
  "Half air",
  "Side A",
  "Side B",
  "Side C",
  "Side D",
];
export const PROGRESS = { found: "Found", on_air: "On air", moving: "Moving" };

/** With no member, the call can be declared first and identified later. */
export function askMayday(id) {
  const word = state.board.words.mayday;
  const declare = (member, note) =>
    commandTile(
      member.name,
      note,
      { do: "mayday", member: member.id },
      { key: member.id, label: `${word}: ${member.name}` },
    );
  const pick = memberPicker(declare);
  const inHand = picked().flatMap((each) => state.board.member.get(each) ?? []);
  const flagged = inHand.length ? inHand : state.board.unaccounted.slice(0, 6);
  const alias = newKey();
  putDown();
  const known = state.board.member.get(id);
  openSheet(word, (board) => {
    const submit = known ? `Declare ${word} for ${known.name}` : `Declare ${word} now`;
    const toCommand = () => (id ? { do: "mayday", member: id } : { do: "mayday", alias });
    const about = known
      ? dotted(known.unit, board.member.get(id)?.last_known)
      : "If you did not catch who, identify them afterwards.";
    return [
      form({ submit, tone: "danger", first: true, toCommand }, hint(about)),
      !known && [
        flagged.length > 0 && [
          h("h3", inHand.length ? "Or for one of this crew" : "Or for someone unaccounted"),
          tiles(flagged.map((each) => declare(each, each.unit))),
        ],
        h("h3", "Or for anyone on scene"),
        pick(board.members),
      ],
    ];
  });
}

/** A sheet about one mayday, which closes once it is resolved. */
function about(id, title, view) {
  const opened = state.board.maydays.find((mayday) => mayday.id === id);
  // An unsent mayday gets its id only once it is stored.
  const find = ({ maydays }) => maydays.find((each) => each.id === id || each.member === id || each.alias === id);
  const name = state.board.member.get(opened.member)?.name ?? "not identified";
  openSheet(`${title}: ${name}`, (board) => find(board) && view(board, find(board)));
}

export const progressOf = (board, { progress }) =>
  progress.map(({ what, at }) => `${PROGRESS[what]} ${timeOfDay(board, at)}`).join(", ");

export function maydayFacts(board, mayday) {
  const member = board.member.get(mayday.member);
  const placed = member?.post && member.placed_at !== null && `${member.post} at ${timeOfDay(board, member.placed_at)}`;
  return [
    facts([
      ...mayday.fields.map(({ label, value }) => [label, value || "–"]),
      ["Last said", member?.conditions.join(", ")],
      ["Last post", placed],
      ["Time inside", member?.inside_since != null && span(now() - member.inside_since)],
      [board.words.rit, mayday.rit.join(", ") || "Not sent"],
      ["Progress", progressOf(board, mayday)],
    ]),
    mayday.crewmates.length > 0 &&
      h(
        "div.crewmates",
        h("h3", "Crewmates"),
        facts(mayday.crewmates.map(({ name, last_known }) => [name, last_known])),
      ),
    !board.policy.name_on_radio && hint("This procedure keeps the name off the radio."),
  ];
}

export function showMayday(id) {
  const { words, policy } = state.board;
  about(id, words.mayday, (board, mayday) => [
    tiles(
      tile(`Fill in ${policy.mayday_format}`, "What the caller said", () => askDetails(id)),
      tile(mayday.member ? "It is someone else" : "Identify", null, () => askMaydayMember(id)),
      tile(`Send ${words.rit}`, null, () => askRit(id)),
      mayday.rit.length > 0 &&
        Object.entries(PROGRESS).map(([progress, word]) =>
          commandTile(word, null, { do: "update_mayday", mayday: id, progress }),
        ),
      mayday.rit.map((unit) => recallTile(board, unit)),
      tile("Resolve", null, () => askOutcome(id)),
      mayday.member && tile("To hospital", `Ends the ${words.mayday}`, () => askTransport(mayday.member)),
    ),
    maydayFacts(board, mayday),
  ]);
}

/** The places where a caller may be, those in use first. */
function placesInside({ worksheet }) {
  const lanes = worksheet.lanes.filter(({ zone, holding }) => isInBuilding(zone) && !holding);
  const inUse = lanes.filter(({ crews }) => crews.length);
  return [...new Set([...inUse, ...lanes].map(({ division }) => division))];
}

export function askDetails(id) {
  const { fields, division, member: memberId } = state.board.maydays.find((mayday) => mayday.id === id);
  const member = state.board.member.get(memberId);
  // The field that the board has filled with a head-count member's stand-in name is the one that asks for the name.
  const isName = ({ value }) => member?.unnamed && value === member.name;
  const others = fields.filter((each) => !isName(each));
  // Where the board last knew them to be goes on changing, so it is not offered as text to add to.
  const textOf = ({ value }) => (value === member?.last_known ? "" : value);
  const plights = member?.conditions ?? [];

  function toCommand({ one, many }) {
    const typed = others.map((each, index) => [each.label, one(`field-${index}`), textOf(each)]);
    // A field that is left as it was goes on following the board.
    const details = Object.fromEntries(typed.filter(([, text, before]) => text && text !== before));
    const isNews = many("plight") && String(many("plight")) !== String(plights);
    const commands = [
      one("name") && { do: "identify", member: memberId, name: one("name") },
      { do: "update_mayday", mayday: id, division: one("division"), details },
      isNews && { do: "heard_from", members: [memberId], conditions: many("plight") },
    ];
    return together(commands.filter(Boolean));
  }
  about(id, state.board.policy.mayday_format, (board) =>
    form(
      { submit: "Save", label: "The caller's details", toCommand },
      choice("division", `Where the caller is, and the ${board.words.rit} goes`, placesInside(board), {
        other: true,
        chosen: [division],
      }),
      member && choice("plight", "The caller says", PLIGHTS, { several: true, bare: true, chosen: plights }),
      member?.unnamed && field("name", "Name", { placeholder: member.name }),
      others.map((each, index) =>
        field(`field-${index}`, each.label, { value: textOf(each), placeholder: each.value, maxlength: TEXT_LENGTH }),
      ),
    ),
  );
}

export function askMaydayMember(id) {
  const pick = memberPicker((member, note) =>
    commandTile(member.name, note, { do: "update_mayday", mayday: id, member: member.id }, { key: member.id }),
  );
  about(id, "Identify", (board) => pick(board.members));
}

export const recallTile = ({ words }, unit) =>
  commandTile(`Recall ${unit}`, `Ends its work as ${words.rit}`, { do: "recall_rit", unit });

export function askRit(id) {
  const { rit } = state.board.words;
  const isStandingBy = ({ members }) => members[0].rescue || members[0].task === rit;
  const crews = state.board.worksheet.crews
    .filter(({ toArrive, members }) => !toArrive && !members[0].at_pump)
    .sort((a, b) => isStandingBy(b) - isStandingBy(a));
  about(id, `Send ${rit}`, (board, mayday) => {
    function toTile({ key, name, members: atFirst }) {
      const crew = atFirst
        .flatMap((each) => board.member.get(each.id) ?? [])
        .filter((each) => each.id !== mayday.member);
      if (!crew.length) return null;
      const note = mayday.rit.includes(name) ? "Already sent" : dotted(crew[0].task, crew[0].division);
      const props = { key, label: `Send ${name} as ${rit}`, class: "company" };
      const command = {
        do: "deploy_rit",
        mayday: id,
        ...subjectOf(board, crew),
        division: mayday.division ?? undefined,
      };
      if (!crew.some(({ standing }) => standing === "unaccounted" || standing === "waiting"))
        return commandTile(name, note, command, props);
      // Whoever has not answered this PAR must be counted now, or could be lost among the rescuers.
      return tile(name, note, () => askCount(props.label, crew, command), { key, class: "company" });
    }
    const to = mayday.division ?? board.member.get(mayday.member)?.division;
    return [hint(`The whole crew goes${to ? ` to ${to}` : " in"}, and raises no alarm.`), tiles(crews.map(toTile))];
  });
}

export function askOutcome(id) {
  const word = state.board.words.mayday;
  const toCommand = ({ one, many }) => ({
    do: "resolve_mayday",
    member: id,
    outcome: one("outcome"),
    ...(OUTCOMES[many("outcome")?.[0]] ?? { out: Boolean(one("out")) }),
  });
  about(id, "Resolve", (_, { member }) =>
    form(
      { submit: `End the ${word}`, toCommand },
      choice("outcome", "Outcome", Object.keys(OUTCOMES), { other: true, needed: true }),
      member &&
        answered("outcome-other") &&
        choice("out", "The member", [["yes", "Is out of the building"]], { several: true }),
      member && hint("“Rescued” and “Got out unaided” confirm the member outside. The others bring nobody out."),
    ),
  );
}

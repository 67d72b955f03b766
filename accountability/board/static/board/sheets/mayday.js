import { facts } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span, timeOfDay } from "../lib/format.js";
import { now } from "../live/link.js";
import { membersOf } from "../model.js";
import { state } from "../state.js";
import { answered, choice, commandTile, field, form, hint, TEXT_LENGTH, tile, tiles } from "./fields.js";
import { askTransport } from "./member-forms.js";
import { memberPicker } from "./picker.js";
import { askCount } from "./report.js";
import { openSheet } from "./sheet.js";

const OUTCOMES = ["Rescued", "Got out unaided", "Found safe", "False alarm", "Repeat of another call"];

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
  const flagged = state.board.unaccounted.slice(0, 6);
  const known = state.board.member.get(id);
  openSheet(word, (board) => {
    const submit = known ? `Declare ${word} for ${known.name}` : `Declare ${word} now`;
    const toCommand = () => ({ do: "mayday", member: id });
    const about = known
      ? dotted(known.unit, board.member.get(id)?.last_known)
      : "If you did not catch who, identify them afterwards.";
    return [
      form({ submit, tone: "danger", first: true, toCommand }, hint(about)),
      !known && [
        flagged.length > 0 && [
          h("h3", "Or for someone unaccounted"),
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
  const find = (board) => board.maydays.find((mayday) => mayday.id === id);
  const name = state.board.member.get(find(state.board).member)?.name ?? "not identified";
  openSheet(`${title}: ${name}`, (board) => find(board) && view(board, find(board)));
}

export function maydayFacts(board, mayday) {
  const member = board.member.get(mayday.member);
  const placed = member?.post && member.placed_at !== null && `${member.post} at ${timeOfDay(board, member.placed_at)}`;
  return [
    facts([
      ...mayday.fields.map(({ label, value }) => [label, value || "–"]),
      ["Last post", placed],
      ["Time inside", member?.inside_since != null && span(now() - member.inside_since)],
      [board.words.rit, mayday.rit.join(", ") || "Not sent"],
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
      mayday.rit.map((unit) => recallTile(board, unit)),
      tile("Resolve", null, () => askOutcome(id)),
      mayday.member && tile("To hospital", `Ends the ${words.mayday}`, () => askTransport(mayday.member)),
    ),
    maydayFacts(board, mayday),
  ]);
}

function askDetails(id) {
  const { fields } = state.board.maydays.find((mayday) => mayday.id === id);
  // A field left alone goes on following the board.
  const toCommand = ({ one }) => ({
    do: "update_mayday",
    mayday: id,
    details: Object.fromEntries(fields.map(({ label }, index) => [label, one(`field-${index}`)])),
  });
  about(id, state.board.policy.mayday_format, (_, mayday) =>
    form(
      { submit: "Save", label: "The caller's details", toCommand },
      mayday.fields.map(({ label, value }, index) =>
        field(`field-${index}`, label, { placeholder: value, maxlength: TEXT_LENGTH }),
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
  const isStandingBy = (unit) =>
    membersOf(state.board, unit).some(({ task }) => task?.toLowerCase() === rit.toLowerCase());
  const units = [...state.board.unit.keys()].sort((a, b) => isStandingBy(b) - isStandingBy(a));
  about(id, `Send ${rit}`, (board, mayday) => {
    function toTile(unit) {
      const crew = membersOf(board, unit);
      const note = mayday.rit.includes(unit) ? "Already sent" : dotted(crew[0]?.task, crew[0]?.division);
      const props = { label: `Send ${unit} as ${rit}`, class: "company", disabled: !crew.length };
      const command = { do: "deploy_rit", mayday: id, unit };
      if (!crew.some(({ standing }) => standing === "unaccounted" || standing === "waiting"))
        return commandTile(unit, note, command, props);
      // Whoever has not answered this PAR must be counted now, or could be lost among the rescuers.
      return tile(unit, note, () => askCount(props.label, crew, command), { class: "company" });
    }
    return [hint("The company you choose is assigned to the rescue, and may go in."), tiles(units.map(toTile))];
  });
}

export function askOutcome(id) {
  const word = state.board.words.mayday;
  const toCommand = ({ one }) => ({
    do: "resolve_mayday",
    member: id,
    outcome: one("outcome"),
    out: one("outcome-other") && Boolean(one("out")),
  });
  about(id, "Resolve", (_, { member }) =>
    form(
      { submit: `End the ${word}`, toCommand },
      choice("outcome", "Outcome", OUTCOMES, { other: true, needed: true }),
      member &&
        answered("outcome-other") &&
        choice("out", "The member", [["yes", "Is out of the hazard zone"]], { several: true }),
      member && hint("“Rescued” and “Got out unaided” confirm the member outside. The others bring nobody out."),
    ),
  );
}

import { fetched } from "../lib/fetched.js";
import { capitalised } from "../lib/format.js";
import { STANDINGS } from "../model.js";
import { together } from "../people.js";
import { state } from "../state.js";
import { choice, commandTile, field, form, hint, roleChoice, tiles } from "./fields.js";
import { memberPicker } from "./picker.js";
import { openSheet } from "./sheet.js";

/** A sheet about one member, which closes if they leave the board. */
function about(id, title, view) {
  const member = state.board.member.get(id);
  const named = `${title}: ${member.name}`;
  openSheet(named, (board) => board.member.has(id) && view(board, member, named));
}

function askSure(id, title, warning, command) {
  about(id, title, (_, __, label) =>
    form({ submit: title, label, tone: "danger", toCommand: () => command }, hint(warning)),
  );
}

export const askDismiss = (member) =>
  askSure(member, "Dismiss", "Only if no person on scene carries this tag. It will no longer be counted.", {
    do: "dismiss",
    member,
  });

/** A volunteer who is leaving often stands at the window while a PAR has still to hear of them. */
export function askRelease(member) {
  const { standing, clear } = state.board.member.get(member);
  const release = { do: "release", member };
  if (!clear || (standing !== "waiting" && standing !== "seen"))
    return askSure(member, "Release", "They leave the board, and are no longer called.", release);
  const warning =
    "They have not answered yet. Go on only if they are with you now: this confirms them, and releases them.";
  askSure(member, "Confirm and release", warning, together([{ do: "check_in", member }, release]));
}

export const askLost = (member, tag) =>
  askSure(member, "Mark the tag lost", `${tag} will no longer place them.`, { do: "tag_lost", member, tag });

/** One stray touch must not mark someone safe who is flagged. */
export const askVouch = (member, title, command) =>
  askSure(member, title, "This member is flagged. Go on only if someone has eyes on them now.", { ...command, member });

export function askTransport(member) {
  const toCommand = ({ one }) => ({ do: "transport", member, to: one("to") });
  about(member, "To hospital", (_, __, label) =>
    form(
      { submit: "Taken to hospital", label, tone: "danger", toCommand },
      hint("This confirms them out, and takes them off their company's count."),
      field("to", "Which hospital (optional)"),
    ),
  );
}

/** A stranger's beacon is often carried by someone who is already counted. */
export function askJoin(tag) {
  const pick = memberPicker((member, note) =>
    commandTile(
      member.name,
      note,
      { do: "issue_tag", member: member.id, tag },
      { key: member.id, label: `Join the tag to ${member.name}` },
    ),
  );
  about(tag, "Who carries it", ({ members }) => [
    hint("The tag joins the member you choose, who is then counted once."),
    pick(members.filter(({ unit, tagged }) => unit && !tagged)),
  ]);
}

export function askPlace(member) {
  const toTile = (label) => (place) => commandTile(STANDINGS[place], null, { do: "place", member, place }, { label });
  about(member, "Set place", (_, __, label) => [
    hint("Use this for what you know and the tags do not, such as an exit by a window."),
    tiles(["inside", "door", "outside", "unknown"].map(toTile(label))),
  ]);
}

export function askQualification(member) {
  const toTile = (label) => (qualification) =>
    commandTile(capitalised(qualification), null, { do: "qualify", member, qualification }, { label });
  about(member, "Qualification", (_, __, label) => tiles(["interior", "exterior", "junior"].map(toTile(label))));
}

export function askMove(member) {
  const toCommand = ({ one }) => ({ do: "move", member, unit: one("unit") });
  about(member, "Move", ({ unit }, { unit: own }, label) =>
    form(
      { submit: "Move", label, toCommand },
      choice(
        "unit",
        "To",
        [...unit.keys()].filter((each) => each !== own),
        { other: true, needed: true },
      ),
    ),
  );
}

export function askName(member) {
  const toCommand = ({ one }) => ({ do: "identify", member, name: one("name"), role: one("role"), unit: one("unit") });
  about(member, "Name", (board, { name, unnamed, role, unit }, label) =>
    form(
      { submit: "Save", label, toCommand },
      field("name", "Name", { needed: true, value: unnamed ? "" : name }),
      roleChoice(role),
      !unit && choice("unit", "Company (optional)", [...board.unit.keys()], { other: true }),
    ),
  );
}

export function askSpare(member) {
  const read = fetched();
  const toCommand = ({ one }) => ({ do: "issue_tag", member, tag: one("tag") });
  about(member, "Issue a spare", (_, __, label) => {
    const spares = read("roster/spare-tags").body?.tags ?? [];
    return form(
      { submit: "Issue the tag", label, toCommand },
      choice(
        "tag",
        "Tag",
        spares.map(({ tag, label }) => [tag, label || tag]),
        { other: true, needed: true },
      ),
      hint("For one that is not listed, type its whole identifier, such as mac:c0:00:00:00:00:01."),
    );
  });
}

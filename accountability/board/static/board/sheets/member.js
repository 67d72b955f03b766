import { clocksOf, restOf } from "../clocks.js";
import { ages, control, facts, mark } from "../controls.js";
import { h } from "../lib/dom.js";
import { fetched } from "../lib/fetched.js";
import { capitalised, counted, dotted, span, timeOfDay } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { now } from "../live/link.js";
import { isFlagged, placeName, STANDINGS } from "../model.js";
import { INCIDENT, state } from "../state.js";
import { ZONES } from "../zones.js";
import { askGauge } from "./air.js";
import { commandTile, tile, tiles } from "./fields.js";
import { askMayday } from "./mayday.js";
import {
  askDismiss,
  askJoin,
  askLost,
  askMove,
  askName,
  askPlace,
  askQualification,
  askRelease,
  askSpare,
  askTransport,
  askVouch,
} from "./member-forms.js";
import { openSheet } from "./sheet.js";

const REFRESH_S = 5;
const RESTS_ON = { assignment: "The assignment alone", tag: "A tag", word: "Someone's word" };
const STRAY_ALERTS = ["unknown_tag", "not_checked_in"];

export function showMember(id) {
  const read = fetched();
  openSheet(state.board.member.get(id).name, (board) => {
    const member = board.member.get(id);
    if (!member) return null;
    const edition = `${board.seq} ${Math.floor(now() / REFRESH_S)}`;
    const { body: detail, error } = read(`${INCIDENT}/members/${encodeURIComponent(id)}`, edition);
    const { alerts } = member;
    const air = clocksOf(board, [member])?.air;
    return [
      h("p.standing", { class: member.standing }, mark(board, member), h("span", member.last_known)),
      actions(board, member, alerts),
      alerts.map(({ text, action }) => h("p.notice.warning", h("b", text), ". ", action)),
      facts([
        ["Company", dotted(member.unit, capitalised(member.role), member.qualification)],
        [
          "Assignment",
          dotted(placeName(board, member), member.task, member.rescue && "rescue", member.at_pump && "at the pump"),
        ],
        ["Zone", ZONES[member.zone]],
        ["Name", member.unsure && "Not sure: the crew was split by number"],
        ["Coming out to", member.coming_out && member.assigned?.division],
        ["Tags suggest", member.hint],
        ["Last said", member.conditions.join("; ")],
        ["Inside, going by", RESTS_ON[member.rests_on]],
        ["To low-air alarm", air && `${air.text} (an estimate)`],
        [
          "Work and rest",
          dotted(member.cylinders > 0 && `${counted(member.cylinders, "cylinder")} used`, restOf([member])?.text),
        ],
        ["Evidence", dotted(ages(member), board.calling && detail?.evidence !== "none" && detail?.evidence)],
        ["Time inside, in all", detail && span(detail.inside_s)],
        ["Must report to", member.owes_post && "the command post"],
      ]),
      error && h("p.notice.error", `The timeline is not available. ${error}`),
      detail && [tags(member, detail), timeline(board, detail)],
    ];
  });
}

function actions({ words }, member, alerts) {
  const { id, name } = member;
  const act = (text, note, command) =>
    commandTile(text, note, { ...command, member: id }, { label: `${text}: ${name}` });
  const vouch = (text, note, command) =>
    isFlagged(member) || member.doubted || member.flags.includes("miscount")
      ? tile(text, note, () => askVouch(id, text, command))
      : act(text, note, command);
  const isStray = alerts.some(({ kind }) => STRAY_ALERTS.includes(kind));
  return tiles(
    tile(words.mayday, null, () => askMayday(id), { class: "danger", disabled: member.standing === "mayday" }),
    act("Report missing", null, { do: "missing" }),
    tile("Set place", "By hand", () => askPlace(id)),
    vouch("Confirm by name", "Someone has eyes on them", { do: "confirm" }),
    // The server itself asks about someone who is reported missing.
    (member.flags.includes("missing") ? act : vouch)("Check in", "At the command post", { do: "check_in" }),
    member.air_alarm_at !== null && tile("Gauge", null, () => askGauge([member])),
    tile("To hospital", null, () => askTransport(id)),
    alerts.some(({ kind }) => kind === "unknown_tag") && tile("Join", "To someone counted", () => askJoin(id)),
    tile("Move", "To another company", () => askMove(id)),
    tile(member.unnamed ? "Name" : "Rename", null, () => askName(id)),
    tile("Qualification", capitalised(member.qualification), () => askQualification(id)),
    tile("Issue a spare tag", null, () => askSpare(id)),
    isStray
      ? tile("Dismiss", "Not a person on scene", () => askDismiss(id))
      : tile("Release", "Leaves the scene", () => askRelease(id)),
  );
}

function tags(member, { tags }) {
  const about = ({ place, post, heard_at, lost, overruled }) =>
    dotted(
      lost ? "Lost" : STANDINGS[place],
      post,
      heard_at !== null && `heard ${span(now() - heard_at)} ago`,
      overruled && "overruled by a person",
    );
  const row = (tag) =>
    h(
      "li",
      { key: tag.tag },
      h("p", h("code", tag.tag), " ", h("small", about(tag))),
      !tag.lost && control("Mark lost", () => askLost(member.id, tag.tag), { "aria-label": `Mark lost: ${tag.tag}` }),
    );
  return tags.length > 0 && [h("h3", "Tags"), h("ul.lines", tags.map(row))];
}

function timeline(board, { timeline }) {
  const row = ({ t, text, place }) => h("li", h("time", timeOfDay(board, t)), icon(place), h("p", text));
  return [h("h3", "Timeline"), h("ol.lines.timeline", timeline.map(row).reverse())];
}

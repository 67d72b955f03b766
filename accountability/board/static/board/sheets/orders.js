import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted } from "../lib/format.js";
import { isIn } from "../model.js";
import { together, whoOf } from "../people.js";
import { redraw, state } from "../state.js";
import { askHazard, goingDefensive } from "./command.js";
import { choice, form, hint, placeChoice, tile, tiles } from "./fields.js";
import { openSheet } from "./sheet.js";

const GIVERS = { command: "Command", officer: "A company officer", anyone: "Someone else" };
// The zones to which each kind of order may send crews.
const DESTINATIONS = {
  always: ["outside"],
  never: ["indoors", "hazard"],
  unless_interior: ["outside", "indoors", "hazard"],
};

/** The places that have someone in them, from the hazard zone outwards. */
export function placesInUse({ members }, counts = () => true) {
  const sorted = members
    .filter(counts)
    .sort((a, b) => (b.zone === "hazard") - (a.zone === "hazard") || isIn(b) - isIn(a));
  return [...new Set(sorted.map(({ division }) => division))].filter(Boolean);
}

export function askOrder(order, divisions = []) {
  const atRisk = [];
  const isEvacuation = order.kind === "evacuation";
  const zones = DESTINATIONS[order.leave];
  // They are listed once, so that none moves under a finger.
  const places = placesInUse(state.board, ({ zone }) => zone !== "away");
  let defensive = false;

  function toCommand({ one, many }) {
    const given = {
      do: "order",
      kind: order.kind,
      building: one("building"),
      divisions: many("divisions"),
      at_risk: atRisk.length ? atRisk : undefined,
      report_to: one("report_to"),
      leave: (one("zone") ?? zones[0]) === "outside",
      given_by: one("given_by"),
    };
    return together(defensive || one("defensive") ? [given, goingDefensive(state.board)] : [given]);
  }
  function orderAndGoDefensive({ currentTarget }) {
    defensive = true;
    currentTarget.form.querySelector(".submit").click();
    defensive = false;
  }

  openSheet(order.name, (board) => {
    const again = board.order?.kind === order.kind;
    const submit = `Order ${order.name}${again ? " again" : ""}`;
    const isScoped = order.scope === "divisions";
    const note = isScoped && staying(board, state.sheet.answers ? state.sheet.answers.many("divisions") : divisions);
    const withCrews = (name) => [name, dotted(name, whoOf(board.members.filter(({ division }) => division === name)))];
    return [
      form(
        { submit, label: order.name, tone: "danger", first: isEvacuation, toCommand, note },
        isEvacuation &&
          !board.defensive &&
          button(`${order.name}, and go defensive`, orderAndGoDefensive, { class: "second-submit" }),
        hint(order.summary, ` It opens a fresh ${board.words.par}.`),
        buildingChoice("Where", board.buildings),
        isScoped &&
          choice("divisions", "Who (everyone, if you choose none)", places.map(withCrews), {
            several: true,
            chosen: divisions,
          }),
        (zones.length > 1 || isScoped || order.place !== "no") &&
          placeChoice(board, "report_to", order.place === "no" ? "To (optional)" : "To", {
            zone: zones[0],
            zones,
            needed: order.place === "refuse",
          }),
        !isEvacuation &&
          !board.defensive &&
          choice("defensive", "And then", [["yes", "Stay out, go defensive"]], { several: true }),
        places.length > 1 && ranking(places, atRisk),
        giver(order),
      ),
      isEvacuation && [
        h("h3", "Instead"),
        tiles(
          orderTiles(board, order),
          tile("Hazard report", "No order yet", () => askHazard()),
        ),
      ],
    ];
  });
}

/** Who is in the building, and would not be told to move. */
function staying({ members }, withdrawn) {
  if (!withdrawn?.length) return "This order is for everyone.";
  const left = members.filter((member) => isIn(member) && member.division && !withdrawn.includes(member.division));
  const places = placesInUse({ members: left });
  const lines = places.map((name) => `${whoOf(left.filter(({ division }) => division === name))} (${name})`);
  return lines.length ? [h("b", "Stay in: "), lines.join("; ")] : "Nobody else is in the building.";
}

export const buildingChoice = (legend, buildings) =>
  buildings.length > 0 && choice("building", legend, [["", "The whole scene"], ...buildings], { chosen: [""] });

export function askMuster() {
  const toCommand = ({ one }) => ({ do: "muster", place: one("place") });
  openSheet("Move the muster point", (board) =>
    form(
      { submit: "Move it", label: "Move the muster point", toCommand },
      choice(
        "place",
        "To",
        board.lanes.flatMap(({ zone, division }) => (zone === "outside" ? [division] : [])),
        { other: true, needed: true },
      ),
      hint(`The ${board.words.par} goes on, and its answers stand.`),
    ),
  );
}

export const orderTiles = ({ policy }, except) =>
  policy.orders
    .filter(({ kind }) => kind !== except?.kind)
    .map((order) => tile(order.name, order.summary, () => askOrder(order)));

function ranking(names, ranked) {
  const toggle = (name) => () => {
    if (ranked.includes(name)) ranked.splice(ranked.indexOf(name), 1);
    else ranked.push(name);
    redraw();
  };
  const option = (name) =>
    button([ranked.includes(name) && h("b.turn", ranked.indexOf(name) + 1), name], toggle(name), {
      key: name,
      "aria-pressed": ranked.includes(name),
    });
  return h(
    "fieldset",
    h("legend", "Call first, the most at risk first (optional)"),
    h("div.options", names.map(option)),
  );
}

function giver({ given_by }) {
  const givers = Object.entries(GIVERS).filter(
    ([who]) => who === "command" || given_by.includes(who) || given_by.includes("anyone"),
  );
  return givers.length > 1 && choice("given_by", "Given by", givers, { chosen: ["command"] });
}

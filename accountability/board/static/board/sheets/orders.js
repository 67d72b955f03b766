import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { redraw } from "../state.js";
import { askHazard } from "./command.js";
import { answered, choice, divisionNames, form, hint, tile, tiles } from "./fields.js";
import { openSheet } from "./sheet.js";

const GIVERS = { command: "Command", officer: "A company officer", anyone: "Someone else" };
const IS_OUTSIDE = { outside: true, inside: false };

export function askOrder(order) {
  const atRisk = [];
  const isEvacuation = order.kind === "evacuation";
  const toCommand = ({ one, many }) => ({
    do: "order",
    kind: order.kind,
    building: one("building"),
    divisions: many("divisions"),
    at_risk: atRisk.length ? atRisk : undefined,
    report_to: one("report_to"),
    leave: IS_OUTSIDE[one("leave")],
    given_by: one("given_by"),
  });
  openSheet(order.name, (board) => {
    const working = board.divisions.map(({ name }) => name);
    const again = board.order?.kind === order.kind;
    const submit = `Order ${order.name}${again ? " again" : ""}`;
    return [
      form(
        { submit, label: order.name, tone: "danger", first: isEvacuation, toCommand },
        hint(order.summary, ` It opens a fresh ${board.words.par}.`),
        buildingChoice("Where", board.buildings),
        order.scope === "divisions" &&
          choice("divisions", "Who (everyone, if you choose none)", working, { several: true }),
        order.leave !== "always" || order.scope === "divisions" || order.place !== "no"
          ? destination(board, order)
          : null,
        working.length > 1 && ranking(working, atRisk),
        giver(order),
      ),
      isEvacuation && [
        h("h3", "Instead"),
        tiles(orderTiles(board, order), tile("Hazard report", "No order yet", askHazard)),
      ],
    ];
  });
}

export const buildingChoice = (legend, buildings) =>
  buildings.length > 0 && choice("building", legend, [["", "The whole scene"], ...buildings], { chosen: [""] });

export function askMuster() {
  const toCommand = ({ one }) => ({ do: "muster", place: one("place") });
  openSheet("Move the muster point", (board) =>
    form(
      { submit: "Move it", label: "Move the muster point", toCommand },
      choice("place", "To", [...board.clear], { other: true, needed: true }),
      hint(`The ${board.words.par} goes on, and its answers stand.`),
    ),
  );
}

export const orderTiles = ({ policy }, except) =>
  policy.orders
    .filter(({ kind }) => kind !== except?.kind)
    .map((order) => tile(order.name, order.summary, () => askOrder(order)));

function destination(board, order) {
  const sides = [
    ["", "As its name says"],
    ["outside", "Clear of the hazard zone"],
    ["inside", "In the hazard zone"],
  ];
  return [
    choice("report_to", order.place === "no" ? "To (outside, if you choose none)" : "To", divisionNames(board), {
      other: true,
      needed: order.place === "refuse",
    }),
    order.leave === "unless_interior" &&
      answered("report_to-other") &&
      choice("leave", "That place is", sides, { chosen: [""] }),
  ];
}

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

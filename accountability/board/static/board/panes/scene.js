// The structure in section, with its four sides around it: A is the street, and B, C and D follow clockwise.

import { areasOf, healthOf } from "../areas.js";
import { nameOf, opener } from "../controls.js";
import { h } from "../lib/dom.js";
import { capitalised, groupBy } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isFlagged, wordFor } from "../model.js";
import { showArea } from "../sheets/area.js";

const MOST_NAMED = 8;
const MOST_BY_COMPANY = 32;

export function scene(board) {
  const places = areasOf(board);
  const at = (where) => (places.get(where) ?? []).map((each) => area(board, each));
  const side = (letter) =>
    h("section.side", { class: `side-${letter}`, "aria-label": `Side ${letter}` }, h("b.letter", letter), at(letter));
  const floors = at("in");
  return [
    h(
      "div.plan",
      ["A", "B", "C", "D"].map(side),
      h(
        "section.structure",
        { "aria-label": "The structure" },
        at("roof"),
        h("div.gable"),
        h("div.floors", floors.length ? floors : h("p.empty", "Nobody is known to be inside.")),
      ),
    ),
    h("section.away", { "aria-label": "Away from the structure" }, at("away")),
  ];
}

const titleOf = ({ name, portal }) => (portal && !/door|entr|exit|gate|stair/i.test(name) ? `${name} door` : name);

function area(board, each) {
  const { key, at, portal, members } = each;
  const health = healthOf(each);
  return opener(
    "area",
    () => showArea(key, titleOf(each)),
    { key, class: `${portal ? "portal" : ""} ${health?.ok === false ? "down" : ""}` },
    h("span.title", portal && icon("door"), h("strong", titleOf(each)), h("b.heads", members.length)),
    health && h("span.health", icon(health.ok ? "seen" : "warning"), capitalised(health.text)),
    h("span.chips", chips(board, members, portal || at === "in")),
  );
}

/** Names while they fit, then head counts by company, then in all. Whoever is flagged comes first. */
function chips(board, members, atRisk) {
  const chip = (key, standing, ...text) =>
    h("span.chip", { key, class: standing }, icon(standing), h("span.visually-hidden", wordFor(board, standing)), text);
  const unitOf = ({ unit }) => unit && nameOf(unit);
  const named = (member) => chip(member.id, member.standing, unitOf(member), h("span", member.name));
  const byCompany = (some) =>
    [...groupBy(some, ({ unit, standing }) => `${unit} ${standing}`)].map(([key, group]) =>
      group.length === 1 ? named(group[0]) : chip(key, group[0].standing, unitOf(group[0]), `× ${group.length}`),
    );
  const inAll = (some) =>
    [...groupBy(some, ({ standing }) => standing)].map(([standing, group]) =>
      chip(standing, standing, `× ${group.length}`),
    );
  const flagged = members.filter(isFlagged);
  const rest = members.filter((member) => !isFlagged(member));
  return [
    flagged.length > MOST_NAMED ? byCompany(flagged) : flagged.map(named),
    atRisk && rest.length <= MOST_NAMED ? rest.map(named) : (rest.length > MOST_BY_COMPANY ? inAll : byCompany)(rest),
  ];
}

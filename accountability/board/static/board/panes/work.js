// Between PARs: each crew's time and air, who rests and who is ready, and the benchmarks.

import { clocksOf, restOf } from "../clocks.js";
import { commandButton, control, nameOf, opener } from "../controls.js";
import { h } from "../lib/dom.js";
import { counted, dotted, span, timeOfDay } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isIn, placeName } from "../model.js";
import { askGauge } from "../sheets/air.js";
import { showCompany } from "../sheets/company.js";
import { showMember } from "../sheets/member.js";
import { askCrew } from "../sheets/volunteers.js";
import { mayCommand } from "../state.js";

const RESTS_ON = { assignment: "by assignment", word: "by word" };
const REST_ORDER = ["ready", "resting", "due"];

const section = (title, note, rows) =>
  rows.length > 0 && h("section.people", { key: title }, h("h2", title, h("small", note)), rows);

export function crewsInside(board) {
  const soonest = (a, b) =>
    (a.air_alarm_at ?? Number.MAX_VALUE) - (b.air_alarm_at ?? Number.MAX_VALUE) || a.since - b.since;
  const rows = [...board.crews].sort(soonest).map((crew) => crewRow(board, crew));
  const onAir = board.crews.some(({ air }) => air);
  return (
    section("In the hazard zone", onAir && "To low-air alarm, estimated", rows) ||
    h("p.empty", "Nobody is known to be inside.")
  );
}

function crewRow(board, crew) {
  const members = crew.members.map((id) => board.member.get(id));
  const { inS, air } = clocksOf(board, members) ?? {};
  const [unit] = crew.units;
  const open = () => {
    if (air && mayCommand()) askGauge(members);
    else if (unit) showCompany(unit);
    else showMember(members[0].id);
  };
  const tagged = members.filter(({ rests_on }) => rests_on === "tag").length;
  return opener(
    "crew-clock",
    open,
    { key: crew.id, class: air && `air-${air.level}`, vars: { left: air?.share ?? 0 } },
    h(
      "span.whose",
      unit ? crew.units.map((each) => [nameOf(each), " "]) : h("b", members[0].name),
      h("span", placeName(board, crew)),
    ),
    h("b.left", air && air.level !== "ok" && icon("warning"), air?.text ?? "No air clock"),
    h("small", dotted(counted(members.length, "member"), tagged ? `${tagged} by tag` : RESTS_ON[members[0].rests_on])),
    h("span.since", `in ${span(inS ?? 0)}`),
  );
}

export function resting(board) {
  const row = ({ unit, rest, text, count }) =>
    opener(
      "person",
      () => showCompany(unit),
      { key: unit },
      h("span.who", nameOf(unit), h("small", counted(count, "member"))),
      h("span.rest", { class: `rest-${rest}` }, text),
    );
  const rows = board.companies.flatMap(({ unit, members }) => {
    const out = members.filter((member) => member.rest && !isIn(member));
    return out.length ? [{ unit, count: out.length, ...restOf(out) }] : [];
  });
  return section("Rest", null, rows.sort((a, b) => REST_ORDER.indexOf(a.rest) - REST_ORDER.indexOf(b.rest)).map(row));
}

export function unassigned({ volunteers }) {
  return (
    volunteers.length > 0 &&
    h(
      "article.setup",
      h("h2", `${volunteers.length} unassigned`),
      h("p", volunteers.map(({ name }) => name).join(", ")),
      control("Form a crew", askCrew),
    )
  );
}

export function asides(board) {
  const taken = ({ name, unit, to, at }) =>
    `${dotted(name, unit)}: taken to ${to ?? "hospital"} at ${timeOfDay(board, at)}`;
  const earlier =
    board.earlier_rules && "This incident began under an earlier release, and is drawn under today's rules.";
  return [...board.away.map(taken), ...board.notes, earlier].filter(Boolean).map((text) => h("p.aside", text));
}

export function benchmarks(board) {
  const one = ({ name, label, at }) =>
    at === null
      ? commandButton(label, label, { do: "benchmark", name }, { key: name })
      : h("p.reached", { key: name }, h("b", icon("confirmed"), label), h("time", span(at)));
  const all = board.benchmarks.map(one).filter(Boolean);
  return all.length > 0 && h("div.benchmarks", { role: "group", "aria-label": "Benchmarks" }, all);
}

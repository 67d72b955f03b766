// @ts-check
// What a crew says of its conditions and needs, or what command asks for. It has no head count, and confirms nobody.

import { groupBy } from "../lib/format.js";
import { subjectOf, together, whoOf } from "../people.js";
import { state } from "../state.js";
import { choice, form } from "./fields.js";
import { openSheet } from "./sheet.js";

const CONDITIONS = [
  "Heavy heat",
  "Heavy smoke",
  "Heavy fire",
  "Fire extending",
  "Wind-driven",
  "Knocked down",
  "No extension",
];
const NEEDS = [
  "Another line",
  "Relief crew",
  "Pull ceiling",
  "Ventilation",
  "More people",
  "Ladder",
  "Saw",
  "Cylinders",
];
const REQUESTS = [
  "Next alarm",
  "Ambulance",
  "Engine",
  "Ladder company",
  "Tankers",
  "Chief officer",
  "Power company",
  "Gas company",
  "Police",
  "Investigator",
  "Air supply",
  "Another channel",
];
const ALARMS = [
  ["low_air", "Low on air"],
  ["injury", "Injury"],
  ["trouble", "Needs help"],
];

/**
 * @param {Answers} answers
 * @param {string} name
 */
function listed({ many }, name) {
  const all = [...(many(name) ?? []), ...(many(`${name}-other`) ?? [])].map((each) => each.trim()).filter(Boolean);
  return all.length ? all : undefined;
}

/** @param {Member[]} members With none, it is command's own request. */
export function askConditions(members) {
  if (!members.length) return askRequest();
  const who = whoOf(members);
  /** @type {Member[][]} */
  const [first, ...others] = [...groupBy(members, (/** @type {Member} */ { unit }) => unit).values()];
  const { division } = members[0];

  /** @param {Answers} answers */
  function toCommand(answers) {
    const alarms = answers.many("alarms") ?? [];
    const said = {
      conditions: listed(answers, "conditions"),
      low_air: alarms.includes("low_air") || undefined,
      injury: alarms.includes("injury") || undefined,
      trouble: alarms.includes("trouble") || undefined,
    };
    // A need or a victim is counted once, however many crews spoke.
    const once = { needs: listed(answers, "needs"), victims: Number(answers.one("victims")) || undefined };
    /** @type {Command[]} */
    const commands = [
      { do: "heard_from", ...subjectOf(state.board, first), ...said, ...once },
      ...others.map((some) => /** @type {const} */ ({ do: "heard_from", ...subjectOf(state.board, some), ...said })),
    ];
    for (const name of answers.many("benchmarks") ?? []) commands.push({ do: "benchmark", name, division });
    return together(commands);
  }

  openSheet(`Heard from ${who}`, (/** @type {Board} */ board) => {
    const reached = board.lanes.flatMap((lane) => (lane.division === division ? lane.benchmarks : []));
    const toReach = board.benchmarks.filter(({ name }) => !reached.some((each) => each.name === name));
    const several = { several: true, bare: true };
    return form(
      { submit: "Enter it", label: `Heard from ${who}`, toCommand },
      choice("conditions", "Conditions", CONDITIONS, { ...several, other: true }),
      choice("needs", "Needs", NEEDS, { ...several, other: true }),
      choice("alarms", "The crew", ALARMS, { ...several, half: true }),
      choice("victims", "Victims found", ["None", "1", "2", "3", "4"], { half: true, chosen: ["None"] }),
      division &&
        toReach.length > 0 &&
        choice(
          "benchmarks",
          `Done at ${division}`,
          toReach.map(({ name, label }) => [name, label]),
          several,
        ),
    );
  });
}

function askRequest() {
  const toCommand = (/** @type {Answers} */ answers) => ({ do: "heard_from", needs: listed(answers, "needs") });
  openSheet("Request", () =>
    form(
      { submit: "List as needed", label: "Request", toCommand },
      choice("needs", "It stays listed until it is met", REQUESTS, { several: true, other: true, needed: true }),
    ),
  );
}

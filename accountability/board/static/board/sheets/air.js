import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { read, write } from "../lib/stored.js";
import { subjectOf, together } from "../people.js";
import { byCompany } from "../ranks.js";
import { redraw, state } from "../state.js";
import { answered, choice, field, form, hint, tile, tiles } from "./fields.js";
import { openSheet, sendAndClose } from "./sheet.js";

const PSI_PER_BAR = 14.5;
const OVERFILL = 1.1; // a warm cylinder reads high
const MOST_READINGS = 15;
const STEPS = { psi: [100, 250, 500], bar: [10, 20] };

let scale = read("gauge") ?? "psi";

/** Round figures, from a full cylinder to below its alarm. */
function readings({ full_psi, alarm_psi }) {
  const [full, low] = [full_psi, alarm_psi * 0.7].map((psi) => (scale === "bar" ? psi / PSI_PER_BAR : psi));
  const step = STEPS[scale].find((each) => (full - low) / each < MOST_READINGS) ?? Math.ceil(full / MOST_READINGS);
  const top = Math.floor(full / step);
  return Array.from({ length: top - Math.floor(low / step) + 1 }, (_, index) => (top - index) * step);
}

/** A crew may be of several companies, and a command names one. */
const subjectsOf = (members) =>
  byCompany(members).flatMap(([unit, some]) =>
    unit && some.length > 1 ? [subjectOf(state.board, some)] : some.map(({ id }) => ({ member: id })),
  );

export function sendFreshCylinders(members) {
  sendAndClose("Fresh cylinders", together(subjectsOf(members).map((subject) => ({ do: "cylinder", ...subject }))));
}

/** "2,500" and "2 500" are 2500. */
const pressureIn = (typed) => Number(typed.replace(/[, ](?=\d{3}$)/, ""));

/** The form will not go while this has a complaint. */
function checkReading({ target }) {
  const full = state.board.policy.air.full_psi / (scale === "bar" ? PSI_PER_BAR : 1);
  const pressure = pressureIn(target.value.trim());
  const isPossible = pressure >= 0 && pressure <= full * OVERFILL;
  target.setCustomValidity(isPossible ? "" : `Give a number from 0 to ${Math.round(full)} ${scale}, a full cylinder.`);
}

export function askGauge(members) {
  const whose =
    members.length > 1
      ? byCompany(members)
          .map(([unit]) => unit)
          .join(", ")
      : members[0].name;
  const companies = byCompany(members);
  const parts = companies.length > 1 ? companies.map(([unit, some]) => [unit ?? "No company", some]) : [];
  const options = [["The whole crew", members], ...parts, ...members.map((member) => [member.name, [member]])];
  const chosen = () => options[answered("whose", 0)][1];
  const commandFor = (pressure) =>
    together(subjectsOf(chosen()).map((subject) => ({ do: "air", ...subject, [`pressure_${scale}`]: pressure })));
  const enter = (pressure) => () => sendAndClose(`${whose}: ${pressure} ${scale}`, commandFor(pressure));
  function changeScale() {
    scale = scale === "psi" ? "bar" : "psi";
    write("gauge", scale);
    redraw();
  }
  openSheet(`Gauge: ${whose}`, ({ policy }) => [
    hint(`The lowest gauge, in ${scale}. Round down. It corrects an estimate: the gauge and the alarm govern.`),
    h(
      "div.readings",
      readings(policy.air).map((pressure) =>
        button(String(pressure), enter(pressure), { "aria-label": `${pressure} ${scale}` }),
      ),
    ),
    tiles(
      tile(scale === "psi" ? "Use bar" : "Use psi", null, changeScale),
      tile("Fresh cylinders", "Starts the clock again", () => sendFreshCylinders(chosen())),
    ),
    form(
      {
        submit: "Enter the reading",
        label: `Gauge: ${whose}`,
        pinned: false,
        toCommand: ({ one }) => commandFor(pressureIn(one("exact"))),
      },
      members.length > 1 &&
        choice(
          "whose",
          "Whose",
          options.map(([text], index) => [String(index), text]),
          {
            chosen: ["0"],
          },
        ),
      field("exact", `Or exactly, in ${scale}`, { needed: true, inputmode: "numeric", oninput: checkReading }),
    ),
  ]);
}

import { h } from "../lib/dom.js";
import { isIn, membersOf } from "../model.js";
import { state } from "../state.js";
import { answered, choice, clearChoice, countChoice, divisionNames, form, toCount } from "./fields.js";
import { askCount } from "./report.js";
import { openSheet } from "./sheet.js";

const REHAB = /rehab/i;
const idsOf = (members) => members.map(({ id }) => id);

/** `ids` is the part of a split crew to start from. */
export function askAssignment(unit, ids) {
  const crew = membersOf(state.board, unit);
  const start = ids ? crew.filter(({ id }) => ids.includes(id)) : crew;
  const { division, task, rescue, building } = start.find(({ at_pump }) => !at_pump) ?? start[0] ?? {};
  const isClear = () => Boolean(answered("clear")) || state.board.clear.has(answered("division", division));
  // As the server does when it is not told who goes.
  const drivers = crew.filter((member) => member.role === "driver" && !isIn(member));
  const staying = () => (!ids && !isClear() && drivers.length < crew.length ? drivers : []);
  const usual = () => idsOf(crew.filter((member) => !staying().includes(member)));

  function toCommand({ one, many }) {
    const [going, also] = [many("members"), many("also") ?? []];
    const count = toCount(one("count"));
    const asUsual = String(going) === String(usual()) && (!ids || !drivers.length);
    return {
      do: "assign",
      unit,
      division: one("division"),
      task: one("task"),
      building: one("building"),
      clear: one("clear") && true,
      rescue: also.includes("rescue"),
      on_air: also.includes("no-air") ? false : undefined,
      fresh_air: also.includes("fresh") || undefined,
      count,
      members: asUsual ? undefined : going,
    };
  }

  openSheet(`Assign ${unit}`, (board) => {
    // A crew that leaves rehab has a new task.
    const usualTask = REHAB.test(answered("division", division)) ? "Rehab" : !REHAB.test(task) && task;
    const tasks = [...new Set([...board.policy.tasks, usualTask].filter(Boolean))];
    const chosen = ids ?? (isClear() ? idsOf(crew.filter(({ at_pump }) => !at_pump)) : usual());
    const going = state.sheet.answers?.many("members") ?? chosen;
    const left = crew.filter(({ id, role }) => role === "driver" && !going.includes(id));
    const comingOut = isClear() && crew.some((member) => going.includes(member.id) && isIn(member));
    const also = [
      ["rescue", "Rescue crew: may go in under an order"],
      ...(board.policy.air.enabled
        ? [
            ["fresh", "Fresh cylinders"],
            ["no-air", "No breathing apparatus"],
          ]
        : []),
    ];
    const note = !ids &&
      left.length > 0 && [
        h("b", left.map(({ name }) => name).join(", ")),
        " stays at the pump. Tick the name to send them too.",
      ];
    return (
      board.unit.has(unit) &&
      form(
        { submit: `Assign ${unit}`, toCommand, note },
        choice("division", board.words.division, divisionNames(board), {
          chosen: [division],
          other: true,
          needed: true,
        }),
        answered("division-other") && clearChoice(),
        comingOut && countChoice("Head count, as the officer said it (optional)", going.length),
        choice("task", "Task", tasks, { chosen: [usualTask], other: true, needed: true }),
        choice(
          "members",
          "Who (untick to split the crew)",
          crew.map(({ id, name, role }) => [id, role === "driver" ? `${name} (driver)` : name]),
          {
            several: true,
            chosen,
            needed: true,
          },
        ),
        choice("also", "Also", also, { several: true, chosen: [rescue && "rescue"] }),
        !isClear() &&
          choice("building", board.buildings.length ? "Building" : "Building, if it is a second one", board.buildings, {
            chosen: [building ?? board.buildings[0]],
            other: true,
          }),
      )
    );
  });
}

/** The driver who is at the pump stays there. */
export function askRehab(unit) {
  const crew = membersOf(state.board, unit);
  const going = crew.some(({ at_pump }) => !at_pump) ? crew.filter(({ at_pump }) => !at_pump) : crew;
  const division = state.board.policy.clear.find((name) => REHAB.test(name)) ?? "Rehab";
  const members = going.length < crew.length ? idsOf(going) : undefined;
  askCount(`${unit} to rehab`, going, { do: "assign", unit, division, task: "Rehab", members });
}

import { fetched } from "../lib/fetched.js";
import { dotted } from "../lib/format.js";
import { state } from "../state.js";
import { choice, form } from "./fields.js";
import { openSheet } from "./sheet.js";

const USUAL_CREW = 4;

/** Those who arrived one by one become a crew, fill an apparatus that came empty, or join a company on scene. */
export function askCrew() {
  const read = fetched();
  const { volunteers, unit } = state.board;
  const chosen = volunteers.length <= USUAL_CREW ? volunteers.map(({ id }) => id) : [];
  let number = 1;
  while (unit.has(`Crew ${number}`)) number++;
  const toCommand = ({ one, many }) => ({ do: "move", members: many("members"), unit: one("unit") });
  openSheet("Form a crew", (board) => {
    const apparatus = (read("roster/companies").body?.companies ?? []).map(({ unit }) => unit);
    const empty = apparatus.filter((each) => !board.unit.has(each));
    const joining = board.callingOrder.map((each) => [each, `Join ${each}`]);
    const named = ({ id, name, qualification }) => [id, dotted(name, qualification !== "interior" && qualification)];
    return (
      board.volunteers.length > 0 &&
      form(
        { submit: "Form the crew", toCommand },
        choice("members", "Who", board.volunteers.map(named), { several: true, chosen, needed: true }),
        choice("unit", "As", [`Crew ${number}`, ...empty, ...joining], {
          chosen: [`Crew ${number}`],
          other: true,
          needed: true,
        }),
      )
    );
  });
}

import { h } from "../lib/dom.js";
import { fetched } from "../lib/fetched.js";
import { counted, dotted } from "../lib/format.js";
import { isPending } from "../live/taps.js";
import { countChoice, field, form, hint, tile, tiles, toCount } from "./fields.js";
import { searchBox } from "./picker.js";
import { askRider } from "./riders.js";
import { openSheet, sendAndStay } from "./sheet.js";
import { askCrew } from "./volunteers.js";

const MANY_COMPANIES = 16;

/** Stays open, so that each company on the first alarm takes one touch. */
export function showArrivals() {
  const read = fetched();
  let query = "";
  openSheet("Add companies", (board) => {
    const { body, error } = read("roster/companies");
    const companies = body?.companies.filter(({ members }) => members.length) ?? [];
    const found = companies.filter(({ unit, agency }) => `${unit} ${agency}`.toLowerCase().includes(query));
    return [
      tiles(
        tile("By head count", "Mutual aid; names later", askHeadCount),
        tile("One person", "A volunteer or a chief", () => askRider(null)),
        board.volunteers.length > 0 && tile("Form a crew", `${board.volunteers.length} unassigned`, askCrew),
      ),
      h("h3", dotted("On today's roster", body?.shift && `shift ${body.shift}`)),
      error && h("p.notice.error", error),
      body &&
        !companies.length &&
        hint("Nobody is on today's roster. ", h("a", { href: "/roster/" }, "Open the roster")),
      companies.length > MANY_COMPANIES &&
        searchBox("Find a company", (text) => {
          query = text.toLowerCase();
        }),
      tiles(found.map((company) => companyTile(board, company))),
    ];
  });
}

function companyTile(board, { unit, agency, members }) {
  const arrive = { do: "arrive", unit };
  const toCome = members.filter(({ id }) => !board.member.get(id)?.unit).length;
  const note = board.unit.has(unit) ? dotted("On scene", toCome && `add ${toCome} more`) : counted(toCome, "member");
  return tile(unit, dotted(note, agency), () => sendAndStay(`Add ${unit}`, arrive), {
    class: `company ${board.unit.has(unit) ? "arrived" : ""}`,
    disabled: !toCome,
    "aria-busy": isPending(arrive),
  });
}

function askHeadCount() {
  const toCommand = ({ one }) => ({
    do: "arrive",
    unit: one("unit"),
    count: toCount(one("count")),
    agency: one("agency"),
  });
  openSheet("Add a crew by head count", ({ unit }) => {
    let number = 1;
    while (unit.has(`Aid ${number}`)) number++;
    return form(
      { submit: "Add the crew", toCommand },
      countChoice("How many", null, { needed: true, counts: [..."12345678"] }),
      field("unit", "Company", { needed: true, value: `Aid ${number}` }),
      field("agency", "Agency (optional)"),
    );
  });
}

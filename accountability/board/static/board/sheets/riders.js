// @ts-check
// Who has come, by name or by head count. Several are picked at a time.

import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { fetched } from "../lib/fetched.js";
import { dotted } from "../lib/format.js";
import { newKey, request } from "../lib/http.js";
import { searchNames } from "../lib/name-search.js";
import { refreshRoster, roster } from "../live/roster.js";
import { asArriving, idsOf, nextName } from "../people.js";
import { redraw, state } from "../state.js";
import { pickUp } from "../worksheet/hand.js";
import { askingForm, choice, countChoice, field, hint, roleChoice, tile, tiles } from "./fields.js";
import { searchBox } from "./picker.js";
import { openSheet, sendAndClose } from "./sheet.js";

/** @typedef {{ unit?: string, agency?: string, mutual_aid?: boolean, replaced?: Member }} Rig */

const COUNTS = [1, 2, 3, 4, 5, 6, 7, 8];
const MOST_BY_COUNT = 500;
const MANY_PEOPLE = 24;

const newId = () => `scene-${newKey().slice(0, 10)}`;

/**
 * Newcomers land in the hand, so that the next touch on a lane assigns them.
 * @param {string} label
 * @param {CommandOf<"arrive">} command
 * @param {string[]} ids
 */
function arrive(label, command, ids) {
  const joinsACrew = !command.new && state.board.unit.has(command.unit ?? "");
  sendAndClose(label, command);
  if (!joinsACrew && state.tab === "lanes") pickUp(ids);
}

/**
 * @param {Rig & { new?: true }} rig
 * @param {number} count
 */
function arriveByCount({ unit, agency, new: isNew }, count) {
  const ids = Array.from({ length: count }, newId);
  arrive(`Add ${unit}, ${count}`, { do: "arrive", unit, agency: agency || undefined, count, ids, new: isNew }, ids);
}

/**
 * @param {Rig} rig
 * @param {Person[]} people
 */
function arriveByName({ unit, agency, mutual_aid, replaced }, people) {
  const members = asArriving(people);
  const label = `Add ${people.map(({ name }) => name).join(", ")}`;
  const from = (mutual_aid && agency) || undefined;
  arrive(label, { do: "arrive", unit, agency: from, members, replaces: replaced?.id }, idsOf(people));
}

/**
 * With no `unit`, people who came on their own. With `replaced`, one person in place of someone who is not riding.
 * @param {Rig} rig
 */
export function askRiders(rig) {
  const { unit, replaced, mutual_aid } = rig;
  const search = fetched();
  /** @type {Map<string, Person>} */
  const chosen = new Map();
  let query = "";
  const title = replaced ? `Who rides for ${replaced.name}?` : unit ? `Who is on ${unit}?` : "Add";

  /** @param {Person} person */
  function personTile(person) {
    const { id, name, rank, qualification } = person;
    function toggle() {
      if (replaced) return arriveByName(rig, [person]);
      if (!chosen.delete(id)) chosen.set(id, person);
      redraw();
    }
    const note = dotted(rank, person.unit, qualification !== "interior" && qualification);
    return tile(name, note, toggle, { key: id, class: "slim", "aria-pressed": chosen.has(id) });
  }

  /** @returns {Person[]} */
  function found() {
    const { people, total } = roster();
    const fromServer = query && total > people.length && search(`roster/members?q=${encodeURIComponent(query)}`).body;
    return fromServer?.members ?? (query ? searchNames(query, people) : people);
  }

  refreshRoster();
  openSheet(title, (/** @type {Board} */ board) => {
    const isFree = (/** @type {Person} */ { id }) => (unit ? !board.member.get(id)?.unit : !board.member.has(id));
    const onSearch = (/** @type {string} */ text) => {
      query = text.toLowerCase();
    };
    const byCount = (/** @type {number} */ count) =>
      button(String(count), () => arriveByCount({ unit, agency: mutual_aid ? rig.agency : "" }, count), {
        "aria-label": `${count} by head count`,
      });
    return [
      unit && !replaced && [h("h3", "By head count, with names later"), h("div.floors", COUNTS.map(byCount))],
      tiles(
        !unit && tile("Another company", "Mutual aid, by head count", askHeadCount, { class: "slim" }),
        tile("Not on the roster", "Type a name", () => askStranger(title, rig), { class: "slim" }),
      ),
      roster().total > MANY_PEOPLE && searchBox("Find on the roster", onSearch),
      tiles(found().filter(isFree).map(personTile)),
      !roster().total && hint("Nobody is on the roster. ", h("a.button", { href: "/roster/" }, "Open the roster")),
      chosen.size > 0 &&
        h(
          "footer.pinned",
          button(`Add ${chosen.size}`, () => arriveByName(rig, [...chosen.values()]), { class: "submit primary" }),
        ),
    ];
  });
}

/**
 * @param {string} title
 * @param {Rig} rig
 */
function askStranger(title, rig) {
  /** @param {Answers} answers */
  function onAnswers({ one }) {
    const role = /** @type {Person["role"]} */ (one("role"));
    arriveByName(rig, [{ id: newId(), name: one("name") ?? "", role, qualification: "interior" }]);
  }
  openSheet(title, () =>
    askingForm(
      { submit: "Add", stays: true, onAnswers },
      field("name", "Name", { needed: true }),
      roleChoice("firefighter"),
    ),
  );
}

function askHeadCount() {
  const unnamed = nextName(state.board, "Aid");
  /** @param {Answers} answers */
  function onAnswers({ one }) {
    const [unit, agency] = [one("unit"), one("agency")];
    arriveByCount({ unit: unit ?? unnamed, agency, new: unit ? undefined : true }, Number(one("count")));
    if (unit && agency && one("save")) request("roster/companies", { unit, agency }).then(refreshRoster);
  }
  const agencies = new Set(roster().companies.flatMap(({ agency, mutual_aid }) => (mutual_aid ? [agency] : [])));
  openSheet("Add a company by head count", () =>
    askingForm(
      { submit: "Add the crew", stays: true, onAnswers },
      countChoice("How many", null, { needed: true, counts: COUNTS.map(String), most: MOST_BY_COUNT }),
      field("unit", "Company", { placeholder: unnamed }),
      choice("agency", "Agency (optional)", [...agencies], { other: true }),
      choice("save", "With a company and an agency", [["yes", "Keep it in the tray for later fires"]], {
        several: true,
        chosen: ["yes"],
      }),
    ),
  );
}

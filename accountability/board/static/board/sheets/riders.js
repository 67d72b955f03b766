// One person arrives: unassigned, or to join a company, perhaps in place of someone who turns out not to be riding.

import { h } from "../lib/dom.js";
import { fetched } from "../lib/fetched.js";
import { dotted } from "../lib/format.js";
import { newKey } from "../lib/http.js";
import { choice, commandTile, field, form, hint, roleChoice, tile, tiles } from "./fields.js";
import { searchBox } from "./picker.js";
import { openSheet } from "./sheet.js";

export function askRider(unit, replaced) {
  const read = fetched();
  let query = "";
  const title = replaced ? `Who rides for ${replaced.name}?` : unit ? `Add to ${unit}` : "Add one person";
  openSheet(title, (board) => {
    const { body, error } = read(`roster/members?limit=200&q=${encodeURIComponent(query)}`);
    const offScene =
      body?.members.filter(({ id }) => (unit ? !board.member.get(id)?.unit : !board.member.has(id))) ?? [];
    const riderTile = ({ id, name, role, tags, qualification, rank, unit: rides }) =>
      commandTile(
        name,
        dotted(rank, rides),
        {
          do: "arrive",
          unit: unit ?? undefined,
          members: [{ id, name, role, tags, qualification }],
          replaces: replaced?.id,
        },
        { key: id, label: `Add ${name}` },
      );
    return [
      searchBox("Find on the roster", (text) => {
        query = text;
      }),
      error && h("p.notice.error", error),
      tiles(
        tile("Not on the roster", "Type a name", () => askStranger(title, unit, replaced)),
        offScene.map(riderTile),
      ),
      body?.total > body?.members.length && hint("There are more. Type part of a name."),
    ];
  });
}

function askStranger(title, unit, replaced) {
  const id = `scene-${newKey().slice(0, 10)}`;
  const toCommand = ({ one }) => ({
    do: "arrive",
    unit: unit ?? one("unit"),
    members: [{ id, name: one("name"), role: one("role") }],
    replaces: replaced?.id,
  });
  openSheet(title, (board) =>
    form(
      { submit: "Add", toCommand },
      field("name", "Name", { needed: true }),
      roleChoice("firefighter"),
      !unit && choice("unit", "Company (unassigned, if you choose none)", [...board.unit.keys()], { other: true }),
    ),
  );
}

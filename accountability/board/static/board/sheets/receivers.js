import { control } from "../controls.js";
import { h } from "../lib/dom.js";
import { fetched } from "../lib/fetched.js";
import { counted, dotted } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isPending, send } from "../live/taps.js";
import { state } from "../state.js";
import { choice, commandTile, field, form, hint, tile, tiles } from "./fields.js";
import { openSheet } from "./sheet.js";

const ROLES = {
  inside: "Inside a door",
  outside: "Outside a door",
  zone: "Zone, away from the structure",
  command_post: "Command post",
};
const POSTS = ["Side A", "Side B", "Side C", "Side D", "Rehab", "Staging", "Command post"];
const readKits = fetched();

export const unplaced = ({ offered, receivers }) =>
  offered.filter(({ id }) => !receivers.some((each) => each.id === id));

export function kitButtons() {
  return (readKits("kits").body ?? []).map(({ id, name, usual, receivers }) => {
    const command = { kit: id };
    async function place() {
      const { stored } = await send(`Place ${name}`, command, { route: "kit" });
      if (stored?.warnings.length)
        openSheet(`${name} is placed`, () => stored.warnings.map((text) => h("p.notice.warning", text)));
    }
    return tile(`Place ${name}`, counted(receivers.length, "receiver"), place, {
      key: id,
      class: usual && "primary",
      "aria-busy": isPending(command),
    });
  });
}

export function showReceivers() {
  openSheet("Receivers", (board) => {
    const kits = kitButtons();
    return [
      h("h3", "Placed"),
      board.receivers.length
        ? h("ul.lines", board.receivers.map(placedRow))
        : hint("None. The board works by hand without them."),
      h("h3", "Not placed"),
      tiles(
        unplaced(board).map(offeredTile),
        tile("Another receiver", "Type its id", () => askReceiver({})),
      ),
      h("h3", "Kits"),
      tiles(
        kits,
        board.receivers.length > 0 &&
          h("a.button", { href: `/kits/new?incident=${board.incident.id}` }, "Save these as a kit"),
      ),
      !kits.length && hint("A saved kit places all its receivers in one touch."),
    ];
  });
}

function offeredTile({ id, node, ok, incident }) {
  return tile(id, dotted(node, !ok && "down", incident && `in use at ${incident}`), () => askReceiver({ id }));
}

function placedRow(receiver) {
  const { id, role, post, ok, calibrated, proven } = receiver;
  return h(
    "li",
    { key: id },
    h("span.mark", { class: ok ? "confirmed" : "conflict" }, icon(ok ? "seen" : "warning"), ok ? "Working" : "Down"),
    h(
      "p",
      h("b", post),
      " ",
      h("small", dotted(id, ROLES[role], calibrated && "calibrated", ok && !proven && "no reference beacon")),
    ),
    control("Change", () => askReceiver(receiver), { "aria-label": `Change ${id}` }),
  );
}

function askReceiver({ id, role, post }) {
  const posts = [...new Set([...POSTS, ...state.board.receivers.map((each) => each.post)])];
  const toCommand = ({ one }) => ({ do: "receiver", id: id ?? one("receiver"), role: one("role"), post: one("post") });
  openSheet(`Place ${id ?? "a receiver"}`, () => [
    form(
      { submit: "Place it", label: `Place ${id ?? "a receiver"}`, toCommand },
      !id && field("receiver", "Its id", { needed: true, autocapitalize: "none" }),
      choice("post", "Post", posts, { chosen: [post], other: true, needed: true }),
      choice("role", "It stands", Object.entries(ROLES), { chosen: [role], needed: true }),
      hint("A door needs one receiver inside and one outside, at the same post."),
    ),
    role &&
      tiles(
        commandTile("Take it away", "It has been picked up", { do: "remove_receiver", id }, { label: `Remove ${id}` }),
      ),
  ]);
}

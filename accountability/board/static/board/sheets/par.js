import { h } from "../lib/dom.js";
import { dotted } from "../lib/format.js";
import { together } from "../people.js";
import { state } from "../state.js";
import { goingDefensive, modeChoice } from "./command.js";
import { choice, commandTile, field, form, hint, TEXT_LENGTH, tile, tiles } from "./fields.js";
import { buildingChoice, placesInUse } from "./orders.js";
import { openSheet } from "./sheet.js";

export function askPar() {
  const title = `Call a ${state.board.words.par}`;
  const toCommand = ({ many }) => ({ do: "par", divisions: many("divisions") });
  const divisions = placesInUse(state.board, ({ zone }) => zone !== "away");
  openSheet(title, ({ order, parOpen, words }) =>
    form(
      { submit: `Start the ${words.par}`, first: true, toCommand },
      parOpen && h("p.notice.warning", `A ${words.par} is open. A new one sets every answer back to waiting.`),
      order?.leave && !order.divisions && !order.building
        ? hint(`While ${order.name} stands, every ${words.par} covers everyone.`)
        : divisions.length > 0 &&
            choice("divisions", "Only these (everyone, if you choose none)", divisions, { several: true }),
    ),
  );
}

/** The other way on from a PAR: the order stands, and the fire is fought from outside. */
export function stayOutTile(board) {
  const { order, defensive, parOpen, par } = board;
  if (!order?.leave || defensive || (parOpen && par.blocked)) return null;
  const steps = parOpen ? [goingDefensive(board), { do: "complete" }] : [goingDefensive(board)];
  const note = dotted(parOpen && `Completes the ${board.words.par}`, "The order stands");
  return commandTile("Stay out, go defensive", note, together(steps), { class: "wide settling" });
}

export function askEnd() {
  const { par } = state.board.words;
  const reasons = ["Search continues", "No radio contact", "Called in error"];
  const toCommand = ({ one }) => ({ do: "close_par", reason: one("reason") });
  openSheet(`End the ${par}`, (board) => {
    if (!board.parOpen) return null;
    return [
      h(
        "p.notice",
        { class: board.par.blocked ? "warning" : "success" },
        board.par.blocked ?? "Everyone is accounted for.",
      ),
      form(
        { submit: "Close as incomplete", tone: "danger", toCommand },
        hint("You can always close it as incomplete. Whoever is missing stays flagged."),
        choice("reason", "Why", reasons, { other: true, needed: true }),
      ),
      tiles(
        !board.par.blocked && commandTile(`Complete ${par}`, null, { do: "complete" }),
        tile(`Call a new ${par}`, null, askPar),
      ),
    ];
  });
}

export function askReentry() {
  const title = state.board.order.leave ? "Allow re-entry" : "Resume work";
  const toCommand = ({ one }) => ({
    do: "allow_reentry",
    mode: one("mode"),
    defensive: one("mode") && Boolean(one("defensive")),
    plan: one("plan"),
    building: one("building"),
  });
  const optional = (needed) => (needed ? "" : " (optional)");
  openSheet(title, (board) => {
    const { order, orders, unaccounted } = board;
    return (
      order && [
        tiles(stayOutTile(board)),
        form(
          { submit: `End ${order.name}`, label: title, toCommand },
          unaccounted.length > 0 && h("p.notice.error", `${unaccounted.length} still unaccounted. They stay flagged.`),
          hint("This ends the order: going in will no longer raise an alarm."),
          orders.length > 1 &&
            buildingChoice("For", [...new Set(orders.map(({ building }) => building))].filter(Boolean)),
          modeChoice(board, `Mode${optional(order.needs_mode)}`, order.needs_mode),
          field("plan", `Revised plan${optional(order.needs_plan || order.asks_plan)}`, {
            needed: order.needs_plan,
            maxlength: TEXT_LENGTH,
          }),
        ),
      ]
    );
  });
}

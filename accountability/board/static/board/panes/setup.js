import { control } from "../controls.js";
import { h } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { kitButtons, showReceivers, unplaced } from "../sheets/receivers.js";
import { mayCommand } from "../state.js";

/** Offers the saved kits until a receiver is placed, and any receiver that reports from nowhere. */
export function setupCard(board) {
  if (!mayCommand() || board.calling || board.incident.practice) return null;
  const waiting = unplaced(board).filter(({ ok, incident }) => ok && !incident).length;
  const kits = board.receivers.length ? [] : kitButtons().slice(0, 3);
  if (!waiting && !kits.length) return null;
  return h(
    "article.setup",
    h("h2", waiting ? `${counted(waiting, "receiver")} not placed` : "No receiver is placed"),
    h("p", "A receiver's tags count once you say where it stands."),
    kits,
    control("Place by hand", showReceivers),
  );
}

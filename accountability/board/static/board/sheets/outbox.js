import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span } from "../lib/format.js";
import { now } from "../live/link.js";
import { discard, isHeld, outbox, refusals, sendNow, unsent } from "../live/outbox.js";
import { hint } from "./fields.js";
import { openSheet } from "./sheet.js";

// The server keeps its own refusals by key, so only the others can end differently.
const FINAL = [409, 422];

export const verdictOf = ({ refused }) => (refused.status >= 500 ? "May not be stored" : "Not done");

export function showOutbox() {
  // A tap keeps its row after it has gone, so that no other slides under the finger.
  const listed = new Map();
  openSheet("Taps not sent", () => {
    const [waiting, failed] = [unsent().filter(({ stored }) => !stored), refusals()];
    const current = new Map([...failed, ...waiting].map((tap) => [tap.body.key, tap]));
    for (const [key, tap] of current) listed.set(key, tap);
    function rowOf([key, tap]) {
      if (!current.has(key)) return row(tap, tap.label, "It is no longer waiting.");
      return tap.refused ? failedRow(tap) : waitingRow(tap);
    }
    return (
      current.size > 0 && [
        outbox.unkept && h("p.notice.error", "This browser keeps nothing. A reload would lose these."),
        h("ul.lines", [...listed].map(rowOf)),
        waiting.length > 0 &&
          hint(
            "They go in this order. Counts and assignments date from when you tapped. One whose answer was lost may be stored already.",
          ),
      ]
    );
  });
}

function row(tap, title, note, ...buttons) {
  const text = h("p", h("b", title), " ", h("small", dotted(`Made ${span(now() - tap.madeAt)} ago`, note)));
  return h("li.settling", { key: tap.body.key }, text, buttons);
}

const failedRow = (tap) =>
  row(
    tap,
    `${verdictOf(tap)}: ${tap.label}`,
    tap.refused.detail,
    !FINAL.includes(tap.refused.status) && button("Try again", () => sendNow(tap)),
    button("OK", () => discard(tap)),
  );

const waitingRow = (tap) =>
  row(
    tap,
    tap.label,
    isHeld(tap) && "Is it still right?",
    isHeld(tap) && button("Send now", () => sendNow(tap), { class: "danger", "aria-label": `Send now: ${tap.label}` }),
    button("Discard", () => discard(tap), { "aria-label": `Discard: ${tap.label}` }),
  );

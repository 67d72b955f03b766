import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { dotted, span } from "../lib/format.js";
import { now } from "../live/link.js";
import { discard, isHeld, outbox, refusals, sendNow, unsent } from "../live/outbox.js";
import { hint } from "./fields.js";
import { openSheet } from "./sheet.js";

// The server keeps its own refusals by key, so only the others can end differently.
const FINAL = [409, 422];

export const verdictOf = ({ stored, refused }) =>
  stored ? "Too late" : refused.status >= 500 ? "May not be stored" : "Not done";

export function showOutbox() {
  openSheet("Taps not sent", () => {
    const [waiting, failed] = [unsent().filter(({ stored }) => !stored), refusals()];
    return (
      waiting.length + failed.length > 0 && [
        outbox.unkept && h("p.notice.error", "This browser keeps nothing. A reload would lose these."),
        h("ul.lines", failed.map(failedRow), waiting.map(waitingRow)),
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
    isHeld(tap) && "Is it still right? The taps after it wait for your answer.",
    isHeld(tap) && button("Send now", () => sendNow(tap), { class: "danger", "aria-label": `Send now: ${tap.label}` }),
    button("Discard", () => discard(tap), { "aria-label": `Discard: ${tap.label}` }),
  );

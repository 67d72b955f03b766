// A tap that the server asks about: it has doubts, or news that the officer had not seen. Nothing is stored yet.

import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { discard, insist, questions, repeat } from "../live/outbox.js";
import { stepsOf } from "../people.js";
import { hint } from "./fields.js";
import { closeSheet, openSheet } from "./sheet.js";

// These name an entry, a mayday or the like by a number, which a takeover may have given to another.
const BY_NUMBER = new Set(["undo", "acknowledge", "meet_need", "update_mayday", "resolve_mayday"]);
const mayRepeat = ({ refused, body }) => refused.stale && !stepsOf(body).some((step) => BY_NUMBER.has(step.do));

export function askQuestion(key) {
  const find = () => questions().find(({ body }) => body.key === key);
  const answer = (act) => () => {
    act(find());
    closeSheet();
  };
  openSheet(`${find().label}?`, () => {
    const tap = find();
    return (
      tap && [
        h("p.notice.warning.question", { role: "alert" }, tap.refused.detail),
        tap.refused.stale
          ? hint("This came in after your screen was drawn, so your tap is not stored. Ask again by radio.")
          : hint("Nothing is stored yet. If you go on, the record shows that you were asked."),
        h(
          "div.tiles.answers",
          button(tap.refused.stale ? "Drop my tap" : "No", answer(discard)),
          !tap.refused.stale && button("Do it anyway", answer(insist), { class: "danger" }),
          mayRepeat(tap) && button("I have asked again, and it holds", answer(repeat), { class: "danger" }),
        ),
      ]
    );
  });
}

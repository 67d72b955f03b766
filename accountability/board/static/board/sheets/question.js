// A tap that the server asks about: it has doubts, or news that the officer had not seen. Nothing is stored yet.

import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { discard, insist, questions, repeat } from "../live/outbox.js";
import { hint } from "./fields.js";
import { closeSheet, openSheet } from "./sheet.js";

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
          button("No", answer(discard)),
          tap.refused.stale
            ? button("I have asked again, and it holds", answer(repeat), { class: "danger" })
            : button("Do it anyway", answer(insist), { class: "danger" }),
        ),
      ]
    );
  });
}

// The server's doubts about a tap. It has stored nothing, and records the doubts if the officer goes on.

import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { discard, insist, questions } from "../live/outbox.js";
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
        hint("Nothing is stored yet. If you go on, the record shows that you were asked."),
        h(
          "div.tiles.answers",
          button("No", answer(discard)),
          button("Do it anyway", answer(insist), { class: "danger" }),
        ),
      ]
    );
  });
}

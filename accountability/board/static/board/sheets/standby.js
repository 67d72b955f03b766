import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { redraw, state } from "../state.js";
import { hint } from "./fields.js";
import { openSheet } from "./sheet.js";

const TAKEOVER_MS = 15_000;

export function askTakeover() {
  let busy = false;
  let failure = null;
  async function takeOver() {
    busy = true;
    redraw();
    const { ok, body } = await request("takeover", {}, TAKEOVER_MS);
    [busy, failure] = [ok, !ok && body.detail];
    redraw();
  }
  openSheet("Take over", ({ standby }) => {
    const serverAlive = standby.state !== "lost";
    return (
      standby.role === "standby" && [
        serverAlive
          ? h("p.notice.error", h("b", "The server is still working. "), "Taking over stands it down for good.")
          : hint("This computer has lost the server. Take over only if the server is dead or out of reach."),
        hint(`Tablets and nodes will follow by themselves. Call a ${state.board.words.par} afterwards.`),
        button(serverAlive ? "Stand the server down and take over" : "Take over now", takeOver, {
          class: "submit danger",
          "aria-busy": busy,
        }),
        failure && h("p.notice.error", { role: "alert" }, failure),
      ]
    );
  });
}

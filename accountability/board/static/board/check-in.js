// The command post's check-in page. It knows who may come, and says that one has.

import { keepAwake } from "./lib/awake.js";
import { onBadge } from "./lib/badge.js";
import { h, render } from "./lib/dom.js";
import { capitalised, dotted, span } from "./lib/format.js";
import { deliver, newKey, pause, request, unsettled } from "./lib/http.js";
import { icon } from "./lib/icons.js";
import { followTakeover } from "./lib/moving.js";
import { holdWhileTouched, justMoved, watchForMoves } from "./lib/steady.js";

const POLL_MS = 700;
const STALE_MS = 2400;
const PATIENCE_MS = 5000;
const ANSWER_SHOWN_MS = 3000;
const SHORTEST_NAME = 2;
// A name half typed by someone who has walked off must not greet the next person.
const SEARCH_KEPT_MS = 30_000;

const root = document.getElementById("check-in");
const route = `incidents/${root.dataset.incident}/check-in`;
let list = null;
let heardAt = performance.now();
let lost = "";
let answer = null;
let search = { text: "", at: 0, found: [] };

function tell(next) {
  answer = next;
  draw();
  if (next?.tone === "done") setTimeout(() => answer === next && tell(null), ANSWER_SHOWN_MS);
}

async function checkIn(who, ask = true) {
  tell({ tone: "pending", title: "Checking in…" });
  const reply = await deliver(route, { ...who, ask, key: newKey(), if_par: list?.par ?? 0 }, PATIENCE_MS);
  if (reply.body.ask) return tell({ tone: "pending", title: "Is this you?", text: reply.body.detail, who });
  find("");
  if (reply.ok) {
    const next = reply.body.unassigned ? "Wait here for an assignment." : "Not you? Tell the accountability officer.";
    return tell({ tone: "done", title: reply.body.name, text: `Checked in. ${next}` });
  }
  const title = unsettled(reply) ? "No answer" : "Not checked in";
  tell({ tone: "failed", title, text: `${reply.body.detail} Tell the accountability officer.` });
}

async function find(text) {
  const box = root.querySelector("input");
  if (!text && box) box.value = "";
  const asked = { text: text.trim(), at: performance.now(), found: text ? search.found : [] };
  search = asked;
  draw();
  if (asked.text.length < SHORTEST_NAME) return;
  const { ok, body } = await request(`${route}?q=${encodeURIComponent(asked.text)}`);
  asked.found = ok ? body.members : [];
  watchForMoves(draw);
}

function matches() {
  const { text, found } = search;
  const walkUp = () => tell({ tone: "pending", title: `Check in as ${text}?`, who: { name: text } });
  return [
    found.map(person),
    h("button.visitor", { type: "button", onclick: walkUp }, h("span", "Not listed? Check in as"), h("strong", text)),
  ];
}

function person({ id, name, unit, role, heard, confirmed, flagged }) {
  // A name that has just moved may not be the one that the finger was meant for.
  const onclick = ({ currentTarget }) =>
    flagged || justMoved(currentTarget)
      ? tell({ tone: "pending", title: `Are you ${name}?`, who: { member: id } })
      : checkIn({ member: id });
  const note = confirmed ? [icon("confirmed"), "Confirmed"] : heard && [icon("seen"), "Heard here: tap to check in"];
  return h(
    "button.visitor",
    { key: id, type: "button", class: confirmed ? "done" : heard && "primary", "data-one-touch": true, onclick },
    h("strong", name),
    h("span", dotted(unit, capitalised(role))),
    h("span.mark", note),
  );
}

function acknowledgement({ tone, title, text, who }) {
  return h(
    "div.answer",
    { key: title, class: tone },
    icon({ done: "confirmed", failed: "warning", pending: "log" }[tone]),
    h("strong", title),
    h("p", text),
    h(
      "div.buttons.settling",
      who && h("button.primary", { type: "button", onclick: () => checkIn(who, false) }, "Yes"),
      (who || tone !== "pending") && h("button", { type: "button", onclick: () => tell(null) }, who ? "No" : "OK"),
    ),
  );
}

function draw() {
  const ageMs = performance.now() - heardAt;
  const searching = search.text.length >= SHORTEST_NAME;
  const people = (expected) => list?.members.filter((member) => member.expected === expected) ?? [];
  render(
    root,
    h(
      "header",
      h("h1", "Check in"),
      h("p", list?.closed ? "This incident is closed." : "Present your badge, or find your name."),
      list?.closed && h("a.button", { href: "/" }, "Go to the next incident"),
      h("p.incident", dotted(list?.practice && "Practice", list?.name, list?.order)),
      ageMs > STALE_MS &&
        h(
          "div.stale",
          icon("warning"),
          h("strong", { role: "alert" }, "Not live"),
          h("span.age", `for ${span(ageMs / 1000)}`),
          h("span.advice", lost, " Report in person."),
        ),
    ),
    h("input.find", {
      type: "search",
      placeholder: "Type your name",
      "aria-label": "Your name",
      maxlength: 160,
      autocomplete: "off",
      oninput: ({ target }) => find(target.value),
    }),
    h("div.visitors", { key: searching }, searching ? matches() : people(true).map(person)),
    !searching &&
      people(false).length > 0 &&
      h("details", h("summary", "Everyone else on scene"), h("div.visitors", people(false).map(person))),
    h("div", { role: "status" }, answer && acknowledgement(answer)),
  );
}

const show = holdWhileTouched((next) => {
  list = next;
  watchForMoves(draw);
});

async function poll() {
  for (;;) {
    const { ok, status, body } = await request(route);
    if (ok) {
      heardAt = performance.now();
      show(body);
    }
    if (search.text && performance.now() - search.at > SEARCH_KEPT_MS) find("");
    lost = status && !ok ? body.detail : "";
    await pause(POLL_MS);
  }
}

setInterval(draw, 250);
onBadge((badge) => checkIn({ badge }));
followTakeover({ standby: () => list?.standby, isStale: () => performance.now() - heardAt > STALE_MS });
keepAwake();
poll();

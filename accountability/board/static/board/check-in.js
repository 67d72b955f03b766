// The command post's check-in page. It knows who may come, and says that one has.

import { awakeWarning, keepAwake } from "./lib/awake.js";
import { onBadge } from "./lib/badge.js";
import { h, render } from "./lib/dom.js";
import { capitalised, dotted, span } from "./lib/format.js";
import { newKey, pause, request } from "./lib/http.js";
import { icon } from "./lib/icons.js";
import { followTakeover } from "./lib/moving.js";
import { searchNames, wordsOf } from "./lib/name-search.js";
import { holdWhileTouched, justMoved, watchForMoves } from "./lib/steady.js";
import { isOpen, read, write } from "./lib/stored.js";
import { keepBoard, lastBoard } from "./live/copy.js";
import { ageS, link, now, resume, setClock } from "./live/link.js";
import { openOutbox } from "./live/sending.js";

const POLL_MS = 700;
const STALE_S = 2.4;
const SHOWN_MS = { done: 3000, unsent: 6000 };
const TELL = "Tell the accountability officer.";
const SHORTEST_NAME = 2;
const MOST_FOUND = 11;
const ROSTER = "board roster"; // under this name it is cleared whenever the stored boards are
const ROSTER_FRESH_MS = 600_000;
// A name half typed by someone who has walked off must not greet the next person.
const SEARCH_KEPT_MS = 30_000;

const root = document.getElementById("check-in");
const route = `incidents/${root.dataset.incident}/check-in`;
let list = null;
let roster = read(ROSTER)?.roster ?? [];
let rosterAtMs = 0;
let lost = "";
let answer = null;
let search = { text: "", at: 0, found: [] };

const isStale = () => link.fromCopy || ageS() > STALE_S;
const outbox = openOutbox({
  name: route,
  server: () => ({ fire: list.opened_at, term: list.standby?.term, t: list.t }),
  deliver: ({ body, madeAt }) => request(route, { ...body, made_at: madeAt }),
  changed: () => queueMicrotask(() => watchForMoves(draw)),
});

function tell(next) {
  answer = next;
  watchForMoves(draw);
  if (SHOWN_MS[next?.tone]) setTimeout(() => answer === next && tell(null), SHOWN_MS[next.tone]);
}

/** Why a check-in that the server has answered does not count, if it does not. */
function whyNot({ body, stored, refused }) {
  if (refused) return `${refused.detail} ${TELL}`;
  return stored.par > body.if_par && "A new roll call has begun since. Check in again.";
}

async function checkIn(who, ask = true) {
  if (!list) return tell({ tone: "failed", title: "Not checked in", text: `The server has not answered. ${TELL}` });
  const { label, ...fields } = who;
  const key = newKey();
  const answered = outbox.post({ label, body: { ...fields, ask, key, if_par: list.par } });
  const text = `${label}: this goes when the link returns. ${TELL}`;
  const unsent = { key, tone: "unsent", title: "Not sent yet", text };
  tell(isStale() ? unsent : { key, tone: "pending", title: "Checking in…" });
  find("");
  const reply = await answered;
  // The screen may be the next person's by now, and they must not be asked this one's question.
  if (answer?.key !== key) return;
  if (!reply) return answer === unsent || tell(unsent);
  const tap = outbox.inOrder().find(({ body }) => body.key === key);
  const why = whyNot(tap);
  if (!why) {
    const next = reply.body.unassigned ? "Wait here for an assignment." : `Not you? ${TELL}`;
    return tell({ tone: "done", title: reply.body.name, text: `Checked in. ${next}` });
  }
  outbox.discard(tap);
  if (reply.body.ask) tell({ tone: "pending", title: "Is this you?", text: reply.body.detail, who });
  else tell({ tone: "failed", title: "Not checked in", text: why });
}

/** With no server to search, a member must still not be taken for a walk-up, and so be counted twice. */
function searchHere(text) {
  const here = list?.members ?? [];
  const ids = new Set(here.map(({ id }) => id));
  return searchNames(text, [...here, ...roster.filter(({ id }) => !ids.has(id))]).slice(0, MOST_FOUND);
}

async function keepRoster() {
  const { ok, body } = await request(`${route}?roster=true`);
  if (!ok) return;
  roster = body.members.map(({ id, name, role, about }) => ({ id, name, role, about }));
  rosterAtMs = Date.now();
  write(ROSTER, { roster, atMs: rosterAtMs });
}

async function find(text) {
  const box = root.querySelector("input");
  if (!text && box) box.value = "";
  const asked = {
    text: text.trim(),
    at: performance.now(),
    found: text && !isStale() ? search.found : searchHere(text),
  };
  search = asked;
  draw();
  if (asked.text.length < SHORTEST_NAME) return;
  const { ok, body } = await request(`${route}?q=${encodeURIComponent(asked.text)}`);
  asked.found = ok ? body.members : searchHere(text);
  watchForMoves(draw);
}

function matches() {
  const { text, found } = search;
  const walkUp = () => tell({ tone: "pending", title: `Check in as ${text}?`, who: { label: text, name: text } });
  return [
    found.map(person),
    h("button.visitor", { type: "button", onclick: walkUp }, h("span", "Not listed? Check in as"), h("strong", text)),
  ];
}

const plainName = ({ name }) => wordsOf(name).join("");

/** Whether anyone else, on scene or on the roster, could take this name for their own. */
function hasNamesake(visitor) {
  const name = plainName(visitor);
  return [...list.members, ...roster].some((other) => other.id !== visitor.id && plainName(other) === name);
}

function person(visitor) {
  const { id, name, unit, role, about, heard, confirmed, flagged } = visitor;
  const who = { label: name, member: id };
  const ask = () => tell({ tone: "pending", title: `Are you ${name}?`, text: dotted(unit, about), who });
  // A name that has just moved may not be the one that the finger was meant for.
  const onclick = ({ currentTarget }) =>
    flagged || hasNamesake(visitor) || justMoved(currentTarget) ? ask() : checkIn(who);
  const note = confirmed ? [icon("confirmed"), "Confirmed"] : heard && [icon("seen"), "Heard here: tap to check in"];
  return h(
    "button.visitor",
    { key: id, type: "button", class: confirmed ? "done" : heard && "primary", "data-one-touch": true, onclick },
    h("strong", name),
    h("span", dotted(unit, capitalised(role))),
    h("small", about),
    h("span.mark", note),
  );
}

function acknowledgement({ tone, title, text, who }) {
  return h(
    "div.answer",
    { key: title, class: tone },
    icon({ done: "confirmed", failed: "warning", unsent: "warning", pending: "log" }[tone]),
    h("strong", title),
    h("p", text),
    h(
      "div.buttons.settling",
      who && h("button.primary", { type: "button", onclick: () => checkIn(who, false) }, "Yes"),
      (who || tone !== "pending") && h("button", { type: "button", onclick: () => tell(null) }, who ? "No" : "OK"),
    ),
  );
}

/** A check-in that has not counted stays in view after its maker has walked off. */
function undone(tap) {
  const { label, body, madeAt, stored } = tap;
  const why = !isOpen(tap) && whyNot(tap);
  if (answer?.key === body.key || (stored && !why)) return null;
  return h(
    "li.notice",
    { key: body.key, class: why ? "error" : "warning" },
    h("p", h("b", `${why ? "Not checked in" : "Not sent yet"}: ${label}.`), " ", why || age(madeAt)),
    why && h("button", { type: "button", onclick: () => outbox.discard(tap) }, "OK"),
  );
}

const age = (madeAt) => h("span", { "aria-hidden": true }, `Made ${span(now() - madeAt)} ago.`);

function draw() {
  const owed = outbox.inOrder().reverse().map(undone).filter(Boolean);
  const searching = search.text.length >= SHORTEST_NAME;
  const people = (expected) => list?.members.filter((member) => member.expected === expected) ?? [];
  render(
    root,
    h(
      "header",
      h("h1", "Check in"),
      h("p", list?.closed ? "This incident is closed." : "Present your badge, or find your name."),
      list?.closed && h("a.button", { href: "/" }, "Go to the next incident"),
      awakeWarning(),
      h("p.incident", dotted(list?.practice && "Practice", list?.name, list?.order)),
      isStale() &&
        h(
          "div.stale",
          icon("warning"),
          h("strong", { role: "alert" }, "Not live"),
          h("span.age", `for ${span(ageS())}`),
          h("span.advice", lost, " Report in person."),
        ),
    ),
    h("ul.undone", { "aria-live": "polite", tabindex: owed.length ? 0 : null }, owed),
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

/** Until the server answers, so that the page still takes check-ins after a reload with no server. */
function fallBackOnCopy() {
  const copy = !list && lastBoard();
  if (!copy) return;
  resume(copy.json.t, copy.ageS);
  show(copy.json);
}

async function poll() {
  for (;;) {
    const { ok, status, body } = await request(route);
    if (ok) {
      setClock(body.t);
      show(body);
      keepBoard(body);
      if (Date.now() - rosterAtMs > ROSTER_FRESH_MS) await keepRoster();
    }
    if (search.text && performance.now() - search.at > SEARCH_KEPT_MS) find("");
    lost = status && !ok ? body.detail : "";
    await pause(POLL_MS);
  }
}

setInterval(() => {
  draw();
  if (list) outbox.flush();
}, 250);
onBadge((badge) => checkIn({ label: `Badge …${badge.slice(-4)}`, badge }));
followTakeover({ standby: () => list?.standby, isStale });
setTimeout(fallBackOnCopy, POLL_MS);
keepAwake();
poll();

// Taps on their way to the journal: kept on the tablet, and sent in order until the server says yes or no.

import { request, unsettled } from "../lib/http.js";
import { carried, isOnStandby, repack, takeAlong } from "../lib/moving.js";
import { isOpen, KEPT_FOR_MS, namesFrom, onChange, read, remove, write } from "../lib/stored.js";
import { isStale, link, now } from "./link.js";

const RETRY_MS = 700;
// A standby that takes over, or a restored backup, may lack what was stored. So this many are kept to be sent again.
const MOST_KEPT = 200;
const OTHER_FIRE = {
  status: 409,
  body: { detail: "It was made at another incident, which this server no longer has." },
};

// A 500 may be a tap's own doing, and it must not hold up those behind it.
const mustWait = (answer) => unsettled(answer) && answer.status !== 500;

/**
 * One page's outbox. `name` begins with its incident's route, `server()` is the last `{ fire, term, t }` heard,
 * `deliver(tap)` makes one attempt, and `next(open)` chooses which of the open taps may go.
 */
export function openOutbox({ name, server, deliver, changed, next = (open) => open[0] }) {
  const [incident] = name.match(/^incidents\/\d+/);
  // One name for each tap, so that two tabs cannot overwrite each other's.
  const start = `tap ${name} `;
  /** Each is `{ turn, label, body, fire, term, madeAt, meantAt }`, with `stored` or `refused` once it has its answer. */
  const taps = new Map(namesFrom(start).map((each) => [each.slice(start.length), read(each)]));
  const waiters = new Map();
  let sending = false;
  let retryAtMs = 0;
  let comparedWith = null;

  const inOrder = () => [...taps.values()].filter(Boolean).sort((a, b) => a.turn - b.turn);
  const storedTaps = () => inOrder().filter(({ stored }) => stored);
  // The other computer's page has its own store, which may still hold a tap that was discarded here.
  const discardedKeys = () => read("discarded") ?? [];
  const outbox = { stuck: false, unkept: false, inOrder, keep, discard, post, flush };

  function keep(tap) {
    const { key } = tap.body;
    taps.set(key, tap);
    const kept = write(start + key, tap);
    if (!kept) for (const board of namesFrom("board ")) remove(board); // to make room
    outbox.unkept = !kept && !write(start + key, tap);
    changed();
  }

  function forget(key) {
    taps.delete(key);
    remove(start + key);
  }

  function discard({ body }) {
    forget(body.key);
    write("discarded", [...discardedKeys(), body.key].slice(-MOST_KEPT));
    changed();
  }

  /** Resolves with the server's first answer, be it none. */
  function post(tap) {
    const turn = Math.max(0, ...inOrder().map((each) => each.turn)) + 1;
    const { fire, term, t } = server();
    keep({ ...tap, turn, fire, term, madeAt: Math.max(now(), t), meantAt: now() });
    repack();
    retryAtMs = 0;
    const answered = new Promise((resolve) => waiters.set(tap.body.key, resolve));
    flush();
    return answered;
  }

  function tell(key, answer) {
    waiters.get(key)?.(answer);
    waiters.delete(key);
  }

  /** After any break, opens again each stored tap that the server now lacks. Gives whether it could ask. */
  async function reopenLost() {
    const heard = `${server().term} ${link.spell}`;
    const keys = storedTaps().map(({ body }) => body.key);
    if (keys.length && (isStale() || heard !== comparedWith)) {
      const answer = await request(`${incident}/lacking`, { keys });
      if (mustWait(answer)) return false;
      // A server that cannot say is sent them all, which their keys make harmless.
      const lost = answer.ok ? answer.body.keys : keys;
      for (const tap of storedTaps()) if (lost.includes(tap.body.key)) keep({ ...tap, stored: null, resent: true });
    }
    comparedWith = heard;
    return true;
  }

  /** Gives whether each tap that may go has had its answer. */
  async function sendDue() {
    const due = () => next(inOrder().filter(isOpen));
    for (let tap = due(); tap; tap = due()) {
      const answer = tap.fire === server().fire ? await deliver(tap) : OTHER_FIRE;
      if (mustWait(answer)) return false;
      const { ok, status, body } = answer;
      outbox.stuck = false;
      keep({ ...tap, ...(ok ? { stored: body } : { refused: { ...body, status } }) });
      tell(tap.body.key, answer);
    }
    return true;
  }

  async function flush() {
    if (sending || performance.now() < retryAtMs) return;
    sending = true;
    // The lost go first, since a later tap may rest on one: a mayday on the arrival of its company.
    const isThrough = !isOnStandby() && (await reopenLost()) && (await sendDue());
    outbox.stuck = !isThrough && inOrder().some(isOpen);
    if (!isThrough) comparedWith = null;
    if (!isThrough || isStale()) retryAtMs = performance.now() + RETRY_MS;
    for (const key of waiters.keys()) tell(key, null);
    for (const { body } of storedTaps().slice(0, -MOST_KEPT)) forget(body.key);
    sending = false;
  }

  // Nothing else would clear the answered taps of a fire that this tablet has left.
  for (const each of namesFrom("tap ")) {
    const tap = !each.startsWith(start) && read(each);
    if (tap && !isOpen(tap) && Date.now() - Date.parse(tap.fire) > KEPT_FOR_MS) remove(each);
  }
  // The page that sent us here had the last word on each of these.
  for (const key of carried.discarded ?? []) forget(key);
  for (const tap of carried.taps ?? []) keep(tap);
  takeAlong(() => ({ taps: inOrder(), discarded: discardedKeys() }));
  onChange((each, tap) => {
    if (!each.startsWith(start)) return;
    taps.set(each.slice(start.length), tap);
    changed();
  });
  return outbox;
}

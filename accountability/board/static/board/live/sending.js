// Taps on their way to the journal: kept on the tablet, and sent in order until the server says yes or no.

import { unsettled } from "../lib/http.js";
import { carried } from "../lib/moving.js";
import { forgetBoards, isOpen, KEPT_FOR_MS, namesFrom, onChange, read, remove, write } from "../lib/stored.js";
import { now } from "./link.js";

const RETRY_MS = 700;
// A standby that takes over may lack the last moments, so what was stored is kept to be sent again.
const SENT_KEPT_S = 120;
const OTHER_FIRE = {
  status: 409,
  body: { detail: "It was made at another incident, which this server no longer has." },
};

/**
 * One page's outbox. `server()` is the last `{ fire, term, t }` heard, `deliver(tap)` makes one attempt, and
 * `next(open)` chooses which of the open taps may go.
 */
export function openOutbox({ name, server, deliver, changed, next = (open) => open[0] }) {
  // One name for each tap, so that two tabs cannot overwrite each other's.
  const start = `tap ${name} `;
  /** Each is `{ turn, label, body, fire, term, madeAt, meantAt }`, with `stored` or `refused` once it has its answer. */
  const taps = new Map(namesFrom(start).map((each) => [each.slice(start.length), read(each)]));
  const waiters = new Map();
  let sending = false;
  let retryAtMs = 0;

  const inOrder = () => [...taps.values()].filter(Boolean).sort((a, b) => a.turn - b.turn);
  const everyTap = () => inOrder().filter(({ refused }) => !refused);
  const outbox = { stuck: false, unkept: false, inOrder, everyTap, keep, discard, post, flush };

  function keep(tap) {
    const { key } = tap.body;
    taps.set(key, tap);
    const kept = write(start + key, tap);
    if (!kept) forgetBoards(); // to make room
    outbox.unkept = !kept && !write(start + key, tap);
    changed();
  }

  function discard({ body }) {
    taps.delete(body.key);
    remove(start + body.key);
    changed();
  }

  /** Resolves with the server's first answer, be it none. */
  function post(tap) {
    const turn = Math.max(0, ...inOrder().map((each) => each.turn)) + 1;
    const { fire, term, t } = server();
    keep({ ...tap, turn, fire, term, madeAt: Math.max(now(), t), meantAt: now() });
    retryAtMs = 0;
    const answered = new Promise((resolve) => waiters.set(tap.body.key, resolve));
    flush();
    return answered;
  }

  function tell(key, answer) {
    waiters.get(key)?.(answer);
    waiters.delete(key);
  }

  async function flush() {
    if (sending || performance.now() < retryAtMs) return;
    sending = true;
    for (const tap of inOrder()) if (tap.stored?.term < server().term) keep({ ...tap, stored: null, resent: true });
    const due = () => next(inOrder().filter(isOpen));
    for (let tap = due(); tap; tap = due()) {
      const answer = tap.fire === server().fire ? await deliver(tap) : OTHER_FIRE;
      const { ok, status, body } = answer;
      // A 500 may be this tap's own doing, and it must not hold up those behind it.
      outbox.stuck = unsettled(answer) && status !== 500;
      if (outbox.stuck) {
        retryAtMs = performance.now() + RETRY_MS;
        break;
      }
      keep({ ...tap, ...(ok ? { stored: { ...body, term: server().term } } : { refused: { ...body, status } }) });
      tell(tap.body.key, answer);
    }
    for (const key of waiters.keys()) tell(key, null);
    for (const tap of inOrder()) if (tap.stored?.t < server().t - SENT_KEPT_S) discard(tap);
    sending = false;
  }

  // Nothing else would clear the answered taps of a fire that this tablet has left.
  for (const each of namesFrom("tap ")) {
    const tap = !each.startsWith(start) && read(each);
    if (tap && !isOpen(tap) && Date.now() - Date.parse(tap.fire) > KEPT_FOR_MS) remove(each);
  }
  for (const tap of carried() ?? []) if (!taps.has(tap.body.key)) keep(tap);
  onChange((each, tap) => {
    if (!each.startsWith(start)) return;
    taps.set(each.slice(start.length), tap);
    changed();
  });
  return outbox;
}

// The socket, and the server's clock as heard through it.

import { request } from "../lib/http.js";
import { withChanges } from "./changes.js";

// Four missed heartbeats. With the page's tick, the banner is up well inside three seconds.
const STALE_S = 2.2;
const GIVE_UP_S = 6;
const RECONNECT_MS = 700;
const CLOCK_SAMPLES = 240;

// performance.now() may stop while a tablet sleeps. So a leap of the wall clock counts as time lost, which at worst
// costs a reconnection.
let slept = { steadyMs: performance.now(), wallMs: Date.now(), totalMs: 0 };
function localS() {
  const [steadyMs, wallMs] = [performance.now(), Date.now()];
  const leapMs = wallMs - slept.wallMs - (steadyMs - slept.steadyMs);
  slept = { steadyMs, wallMs, totalMs: slept.totalMs + (leapMs > GIVE_UP_S * 1000 ? leapMs : 0) };
  return (steadyMs + slept.totalMs) / 1000;
}

/** `spell` rises each time the server is heard afresh, when it may be one that was restored meanwhile. */
export const link = { fromCopy: false, spell: 0 };
let offsets = [];
let offset = 0;
let trueAt = localS();

/** Seconds since the incident opened, by the server's clock. */
export const now = () => localS() + offset;
export const ageS = () => localS() - trueAt;
export const isStale = () => link.fromCopy || ageS() > STALE_S;

/** Runs the clock on from a stored board's, until the server's own is heard. */
export function resume(t, boardAgeS) {
  link.fromCopy = true;
  trueAt = localS() - boardAgeS;
  offset = t - trueAt;
}

/** The quickest recent message sets the clock, so one that crawled here shows as old as it is. */
function heard(t) {
  if (isStale()) link.spell++;
  offsets = [...offsets.slice(1 - CLOCK_SAMPLES), t - localS()];
  offset = Math.max(...offsets);
  trueAt = t - offset;
  link.fromCopy = false;
}

/** For a page with no socket. A slow answer sets the clock early, so that no tap counts from later than it was made. */
export function setClock(t) {
  offsets = [];
  heard(t);
}

async function decode(data) {
  if (typeof data === "string") return JSON.parse(data);
  return new Response(data.stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

export function connect(incident, onBoard) {
  const query = "DecompressionStream" in window ? "?changes&gzip" : "?changes";
  const socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/${incident}${query}`);
  const openedAt = localS();
  let inOrder = Promise.resolve();
  let push = null;
  let board = null;
  let dropped = false;
  const watchdog = setInterval(() => Math.min(ageS(), localS() - openedAt) > GIVE_UP_S && drop(), 500);

  async function drop() {
    if (dropped) return;
    dropped = true;
    clearInterval(watchdog);
    socket.close();
    await request("me", null, 1500); // a refused socket cannot say that it wants a sign-in
    setTimeout(() => connect(incident, onBoard), RECONNECT_MS);
  }

  /** Anything that does not follow from the last push ends the socket, and the next one starts with a whole board. */
  function take({ board: whole, changes, heartbeat, ...message }) {
    if (dropped) return;
    if (whole || (changes && message.since === push)) {
      board = whole ?? withChanges(board, changes);
      onBoard(JSON.parse(JSON.stringify(board))); // a copy, so that nothing done to it can reach the boards that follow
      // A standby that has lost its server still has a board to show, but not a live one.
      const isCutOff = board.standby?.role === "standby" && board.standby.state !== "in_step";
      if (push === null) offsets = [];
      if (isCutOff && offset === 0) resume(message.t, 0);
      else if (push === null && !isCutOff) heard(message.t);
      else if (link.fromCopy) offset = message.t - localS();
      push = message.push;
    } else if (heartbeat?.push === push) heard(heartbeat.t);
    else drop();
  }

  socket.onclose = drop;
  socket.onmessage = ({ data }) => {
    // A board that cannot be read or drawn must end in the banner, not in heartbeats over an old picture.
    inOrder = inOrder
      .then(async () => take(await decode(data)))
      .catch((error) => {
        console.error(error);
        drop();
      });
  };
}

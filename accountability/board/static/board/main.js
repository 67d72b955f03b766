import { keepAwake } from "./lib/awake.js";
import { render } from "./lib/dom.js";
import { ignoreDoubleTaps } from "./lib/double-tap.js";
import { followTakeover } from "./lib/moving.js";
import { holdWhileTouched, watchForMoves } from "./lib/steady.js";
import { noteAlarms, ring } from "./live/alarms.js";
import { keepBoard, lastBoard } from "./live/copy.js";
import { connect, isStale, now, resume } from "./live/link.js";
import { delayedTaps, flush } from "./live/outbox.js";
import { followRoster, roster } from "./live/roster.js";
import { armOnTouch } from "./live/tones.js";
import { study } from "./model.js";
import { attention } from "./panes/attention.js";
import { bar } from "./panes/bar.js";
import { companies, isTiled } from "./panes/companies.js";
import { head } from "./panes/head.js";
import { log } from "./panes/log.js";
import { paper } from "./panes/paper.js";
import { dock, steps } from "./panes/steps.js";
import { strip } from "./panes/strip.js";
import { drawUrgent } from "./panes/urgent.js";
import { ranksOf } from "./ranks.js";
import { askQuestion } from "./sheets/question.js";
import { sheet } from "./sheets/sheet.js";
import { INCIDENT, isWall, maySend, parOnScreen, redraw, state } from "./state.js";
import { withUnsent } from "./unsent-view.js";
import { letLapse, putDown } from "./worksheet/hand.js";
import { drawLanes, tray } from "./worksheet/lanes.js";
import { handPanel } from "./worksheet/side.js";
import { madeLanes, worksheetOf } from "./worksheet/sorting.js";

const TICK_MS = 200;
const COPY_AFTER_MS = 700;
const WALL_PAGE_MS = 8000;
const PANES = { companies, steps, log };
// The same sizes as in layout.css.
const phone = matchMedia("(max-width: 40rem)");
const sideways = matchMedia("(max-height: 30rem)");

const part = (id) => document.getElementById(id);
let drawnSecond = null;
let taken = null;

function shownTab() {
  const tab = state.tab === "attention" && !phone.matches ? "companies" : state.tab;
  return tab === "companies" && !state.board?.calling ? "lanes" : tab;
}

/** A PAR of everyone brings its roll, and its end brings back the lanes. A PAR of some lanes never hides the rest. */
function followPar(board, before) {
  const { par, order } = board;
  const isOfAnOrderToSome = Boolean(order?.divisions || order?.building) && !par?.routine;
  const isOfEveryone = board.parOpen && !par.divisions && !isOfAnOrderToSome;
  const isNew = (board.par?.number ?? 0) !== parOnScreen();
  if (isOfEveryone && (isNew || !before?.parOpen)) {
    state.tab = phone.matches ? "attention" : "companies";
    putDown();
  } else if (before?.parOpen && (!board.parOpen || isNew) && state.tab !== "steps") state.tab = "lanes";
  if (!isNew) return;
  state.putAway.clear();
  part("companies").scrollTop = 0;
}

function drawStatus() {
  if (state.latest) noteAlarms(state.latest, isStale());
  part("board").classList.toggle("is-stale", isStale());
  render(part("strip"), strip(state.board));
  if (!state.latest) return;
  render(part("head"), head(state.latest, shownTab() !== "lanes"));
  render(part("dock"), dock(state.board, shownTab()));
}

function draw() {
  drawStatus();
  const { board } = state;
  if (!board) return;
  const tab = shownTab();
  drawnSecond = Math.floor(now());
  part("board").dataset.tab = tab;
  part("board").classList.toggle("has-sheet", state.sheet !== null);
  part("companies").classList.toggle("tiled", isTiled(board));
  const panel = tab === "lanes" && handPanel(board);
  part("board").classList.toggle("has-hand", Boolean(panel));
  part("board").classList.toggle("has-picked", state.hand?.mode === "picked");
  render(part("hand"), panel);
  render(part("rest"), attention(board, tab === "lanes" || !board.calling));
  for (const [name, pane] of Object.entries(PANES)) {
    part(name).hidden = name !== tab;
    if (name === tab) render(part(name), pane(board));
  }
  part("lanes").hidden = tab !== "lanes";
  if (!isWall) render(part("bar"), bar(board, tab));
  if (tab === "lanes") {
    const isSmall = phone.matches || sideways.matches;
    render(part("tray"), tray(board, isSmall));
    drawLanes(part("lanes"), board, isSmall);
  }
  render(part("sheet"), sheet(board));
  drawUrgent(part("urgent"), board, [innerWidth, innerHeight, tab, Boolean(panel), state.sheet !== null]);
}

const show = holdWhileTouched((board) => {
  followPar(board, state.board);
  if (board.maydays.length > state.board?.maydays.length) part("rest").scrollTop = 0;
  state.board = board;
  watchForMoves(draw);
});

function turnWallPages() {
  for (const pane of document.querySelectorAll(".pane")) {
    // A name in red leaves the wall only to make room for another.
    const lastFlag = [...pane.querySelectorAll(".flag, .flag-chips.unaccounted")].pop();
    const end = lastFlag ? lastFlag.offsetTop + lastFlag.offsetHeight : pane.scrollHeight;
    const atEnd = pane.scrollTop + pane.clientHeight >= end - 16;
    pane.scrollTo({ top: atEnd ? 0 : pane.scrollTop + pane.clientHeight * 0.85, behavior: "smooth" });
  }
}

/** Works the board out afresh if the server's has changed, or the taps that it lacks, or the tray. */
function take(json) {
  const taps = delayedTaps(json.seq);
  const keys = [...taps.map(({ body }) => body.key), roster().atMs, madeLanes.length].join();
  if (json === taken?.json && keys === taken.keys) return;
  taken = { json, keys };
  state.latest = study(withUnsent(json, taps), state.latest);
  state.latest.ranks = ranksOf(state.latest);
  state.latest.worksheet = worksheetOf(state.latest, roster().companies);
  show(state.latest);
}

function fallBackOnCopy() {
  const copy = !state.latest && lastBoard();
  if (!copy || !("history" in copy.json)) return; // an earlier release kept a board of another shape
  resume(copy.json.t, copy.ageS);
  take(copy.json);
}

connect(INCIDENT, (json) => {
  take(json);
  keepBoard(json);
});
setTimeout(fallBackOnCopy, COPY_AFTER_MS);
setInterval(() => {
  if (taken) take(taken.json);
  if (Math.floor(now()) === drawnSecond) drawStatus();
  else draw();
  letLapse();
  ring();
  if (state.board && maySend) flush();
}, TICK_MS);
if (isWall) setInterval(turnWallPages, WALL_PAGE_MS);
addEventListener("redraw", draw);
addEventListener("question", ({ detail }) => askQuestion(detail));
addEventListener("resize", redraw);
addEventListener("beforeprint", () => state.latest && render(part("paper"), paper(state.latest)));
followTakeover({ standby: () => state.latest?.standby, isStale });
if (maySend) followRoster();
ignoreDoubleTaps();
armOnTouch();
keepAwake();

import { withBadNews } from "./bad-news.js";
import { keepAwake } from "./lib/awake.js";
import { render } from "./lib/dom.js";
import { followTakeover } from "./lib/moving.js";
import { holdWhileTouched, watchForMoves } from "./lib/steady.js";
import { noteAlarms, ring } from "./live/alarms.js";
import { keepBoard, lastBoard } from "./live/copy.js";
import { connect, isStale, now, resume } from "./live/link.js";
import { delayedTaps, flush } from "./live/outbox.js";
import { armOnTouch } from "./live/tones.js";
import { study } from "./model.js";
import { attention } from "./panes/attention.js";
import { bar } from "./panes/bar.js";
import { companies, isTiled } from "./panes/companies.js";
import { head } from "./panes/head.js";
import { log } from "./panes/log.js";
import { paper } from "./panes/paper.js";
import { scene } from "./panes/scene.js";
import { dock, steps } from "./panes/steps.js";
import { strip } from "./panes/strip.js";
import { drawUrgent } from "./panes/urgent.js";
import { ranksOf } from "./ranks.js";
import { askQuestion } from "./sheets/question.js";
import { sheet } from "./sheets/sheet.js";
import { INCIDENT, isWall, maySend, parOnScreen, redraw, state } from "./state.js";

const TICK_MS = 200;
const COPY_AFTER_MS = 700;
const WALL_PAGE_MS = 8000;
const PANES = { companies, scene, steps, log };
// The same widths as in layout.css.
const phone = matchMedia("(max-width: 40rem)");
const wide = matchMedia("(min-width: 100rem)");

const part = (id) => document.getElementById(id);
let drawnSecond = null;
let taken = null;

function shownTab() {
  const inViewAnyway = (state.tab === "attention" && !phone.matches) || (state.tab === "scene" && wide.matches);
  return inViewAnyway || isWall ? "companies" : state.tab;
}

function drawStatus() {
  if (state.latest) noteAlarms(state.latest, isStale());
  part("board").classList.toggle("is-stale", isStale());
  render(part("strip"), strip(state.board));
  if (!state.latest) return;
  render(part("head"), head(state.latest));
  render(part("dock"), dock(state.board, shownTab() !== "steps"));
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
  render(part("rest"), attention(board));
  for (const [name, pane] of Object.entries(PANES)) {
    part(name).hidden = name !== tab && !(name === "scene" && wide.matches);
    if (!part(name).hidden) render(part(name), pane(board));
  }
  render(part("sheet"), sheet(board));
  if (!isWall) render(part("bar"), bar(board, tab));
  drawUrgent(part("urgent"), board, [innerWidth, innerHeight, phone.matches && [tab, state.sheet !== null]]);
}

const show = holdWhileTouched((board) => {
  if ((board.par?.number ?? 0) !== parOnScreen()) {
    state.putAway.clear();
    part("companies").scrollTop = 0;
  }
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

/** Works the board out afresh if the server's has changed, or the taps that it lacks. */
function take(json) {
  const taps = delayedTaps(json.seq);
  const keys = taps.map(({ body }) => body.key).join();
  if (json === taken?.json && keys === taken.keys) return;
  taken = { json, keys };
  state.latest = study(withBadNews(json, taps), state.latest);
  state.latest.ranks = ranksOf(state.latest);
  show(state.latest);
}

function fallBackOnCopy() {
  const copy = !state.latest && lastBoard();
  if (!copy) return;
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
  ring();
  if (state.board && maySend) flush();
}, TICK_MS);
if (isWall) setInterval(turnWallPages, WALL_PAGE_MS);
addEventListener("redraw", draw);
addEventListener("question", ({ detail }) => askQuestion(detail));
addEventListener("resize", redraw);
addEventListener("beforeprint", () => state.latest && render(part("paper"), paper(state.latest)));
followTakeover({ standby: () => state.latest?.standby, isStale });
armOnTouch();
keepAwake();

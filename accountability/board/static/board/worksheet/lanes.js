// @ts-check
// The worksheet: a region for each zone, and in it a row for each lane. A lane keeps its row once it has been used,
// and gives it up only when it is empty and the screen is full.

import { control, opener } from "../controls.js";
import { h, render } from "../lib/dom.js";
import { dotted } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { fromTab, keepInTab } from "../lib/stored.js";
import { askLane } from "../sheets/new-lane.js";
import { INCIDENT, mayCommand, state } from "../state.js";
import { isInBuilding, ZONES } from "../zones.js";
import { chip } from "./chip.js";
import { hold, picked, putDown } from "./hand.js";
import { placeHeld } from "./moves.js";

const MOST_ACROSS = { roomy: 4, dense: 5 };
// Every lane lists the longest wait first. These also mark who is next.
const QUEUES = ["On deck", "Recycle", "Staging", "Base"];
const MANY_COMPANIES = 24;
const FEW_SPARE = 4;
const REGION_EDGES_PX = 9;
const HOW_TO_MOVE = "To move a crew, touch it and then a lane.";
const ROWS = `lanes ${INCIDENT}`;

/** @type {string[]} The keys of the lanes that have a row, in order of first use. */
let rows = fromTab(ROWS) ?? [];
const layout = { drawnFor: "", dense: false, awayOnTheLeft: false };

/**
 * @param {HTMLElement} pane
 * @param {Board} board
 * @param {boolean} mayScroll Whether this screen is too small ever to hold a whole fire.
 */
export function drawLanes(pane, board, mayScroll) {
  const inUse = board.worksheet.lanes.filter(({ crews }) => crews.length);
  const drawnFor = JSON.stringify([innerWidth, innerHeight, inUse.map(({ key, crews }) => [key, crews.length])]);
  const draw = () => render(pane, regions(board));
  if (drawnFor === layout.drawnFor) return draw();
  Object.assign(layout, { drawnFor, dense: false });
  rows = [...new Set([...rows, ...inUse.map(({ key }) => key)])];

  /** The zones of the columns that do not fit. */
  function crowded() {
    draw();
    const tooTall = [...pane.children].filter((column) => mayScroll || heightOf(column) > pane.clientHeight);
    return tooTall.flatMap((column) => [...column.children].map((region) => region.getAttribute("data-zone")));
  }
  function moveAwayIfThatHelps() {
    if (mayScroll || !crowded().includes("away")) return;
    layout.awayOnTheLeft = !layout.awayOnTheLeft;
    if (crowded().includes("away")) layout.awayOnTheLeft = !layout.awayOnTheLeft;
  }
  if (mayScroll) layout.awayOnTheLeft = false;
  moveAwayIfThatHelps();
  const zones = crowded();
  const kept = board.worksheet.lanes.filter(({ zone, crews }) => crews.length || !zones.includes(zone));
  rows = rows.filter((key) => kept.some((lane) => lane.key === key));
  layout.dense = crowded().length > 0 && !mayScroll;
  draw();
  keepInTab(ROWS, rows);
}

/**
 * What a column needs, as against the height to which it is stretched.
 * @param {Element} column
 */
function heightOf(column) {
  const parts = [...column.querySelectorAll(".rows, .spare")];
  return parts.reduce((sum, part) => sum + part.clientHeight, column.children.length * REGION_EDGES_PX);
}

/** @param {Board} board */
function regions(board) {
  const away = region(board, "away");
  return [
    h("div.column", region(board, "hazard"), region(board, "indoors"), layout.awayOnTheLeft && away),
    h("div.column", region(board, "outside"), !layout.awayOnTheLeft && away),
  ];
}

/**
 * @param {Board} board
 * @param {Zone} zone
 */
function region(board, zone) {
  const lanes = board.worksheet.lanes.filter((lane) => lane.zone === zone);
  const withRows = rows.flatMap((key) => lanes.find((lane) => lane.key === key) ?? []);
  const isOffered = (/** @type {Lane} */ lane) => (lane.usual && mayCommand()) || lane.benchmarks.length > 0;
  const spare = lanes.filter((lane) => !rows.includes(lane.key) && isOffered(lane));
  return h(
    "section.region",
    { class: `zone-${zone}`, "data-zone": zone, "aria-label": ZONES[zone] },
    h("h2", ZONES[zone]),
    h(
      "div.lanes",
      h(
        "div.rows",
        withRows.map((lane) => row(board, lane)),
      ),
      zone === "hazard" &&
        !withRows.length &&
        h("p.empty", "Nobody is known to be in the hazard zone. ", mayCommand() && HOW_TO_MOVE),
      h(
        "div.spare",
        { class: spare.length <= FEW_SPARE && "few" },
        spare.map((lane) => head(board, lane)),
        control([icon("add"), !spare.length && "New lane"], () => askLane(zone), {
          key: "new",
          class: "new-lane",
          "aria-label": `New lane: ${ZONES[zone]}`,
        }),
      ),
    ),
  );
}

/**
 * @param {Board} board
 * @param {Lane} lane
 */
function row(board, lane) {
  const { crews, zone, division } = lane;
  const most = layout.dense || !isInBuilding(zone) ? MOST_ACROSS.dense : MOST_ACROSS.roomy;
  const across = Math.min(most, Math.max(1, crews.length));
  const isQueue = zone !== "hazard" && QUEUES.some((name) => division.startsWith(name));
  const waiting = crews.filter(({ members }) => !members[0].task);
  const next = isQueue && crews.length > 1 ? (waiting[0] ?? crews[0]) : null;
  return h(
    "div.lane",
    { key: lane.key, role: "group", "aria-label": division },
    head(board, lane),
    h(
      "div.chips",
      // With a crew in the hand, the lane's empty space is a target too.
      { class: `across-${across}`, vars: { across }, onclick: !crews.length && !lane.holding && (() => touch(lane)) },
      crews.map((crew) => chip(board, crew, crew === next)),
    ),
  );
}

/**
 * @param {Board} board
 * @param {Lane} lane
 */
function head(board, lane) {
  const name = h("b", dotted(lane.building, lane.division));
  if (lane.holding) return h("div.lane-head.holding", name);
  const ids = [lane.supervisor, ...lane.crews.map(({ members }) => members[0].supervisor)];
  const supervisors = [...new Set(ids)].flatMap((id) => board.member.get(id ?? "") ?? []);
  const last = lane.benchmarks[lane.benchmarks.length - 1];
  return opener(
    "lane-head",
    () => touch(lane),
    {
      key: lane.key,
      class: `${lane.withdrawn ? "withdrawn" : ""} ${state.hand?.lane === lane.key ? "current" : ""}`,
      "data-lane": lane.division,
    },
    name,
    " ",
    lane.withdrawn ? h("small", "Withdrawn") : last && h("small.reached", icon("confirmed"), last.label),
    " ",
    supervisors.length > 0 && h("small.supervisor", supervisors.map(({ unit, name }) => unit ?? name).join(", ")),
  );
}

/** @param {Lane} lane */
function touch(lane) {
  if (picked().length) placeHeld(state.board, lane);
  else if (state.hand?.mode === "lane" && state.hand.lane === lane.key) putDown();
  else hold({ mode: "lane", ids: [], lane: lane.key });
}

/**
 * Those on scene with no assignment, and then today's companies.
 * @param {Board} board
 * @param {boolean} isSmall Whether the screen is a phone's.
 */
export function tray(board, isSmall) {
  const crews = board.worksheet.tray.filter(({ toArrive }) => !toArrive || mayCommand());
  if (crews.length) return crews.map((crew) => chip(board, crew));
  // An empty tray keeps its room, so that no lane moves when someone arrives, unless the fire is large.
  const keepsItsRoom = mayCommand() && board.units.length < MANY_COMPANIES && !isSmall;
  return keepsItsRoom && h("p", "Companies wait here until you put them in a lane. Add brings in others.");
}

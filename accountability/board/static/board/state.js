const { incident, mode } = document.getElementById("board").dataset;

export const INCIDENT = `incidents/${incident}`;
export const isWall = mode === "wall";
export const maySend = mode === "command";

/** @type {{ latest: Board, board: Board, tab: string, sheet: any, hand: Hand | null, putAway: Set<string> }} */
export const state = {
  latest: null, // the newest board: the head and the alarms follow it
  board: null, // the board in the panes, which waits for a finger to lift
  tab: "lanes",
  sheet: null,
  hand: null,
  putAway: new Set(),
};

export const onStandby = () => state.latest?.standby?.role === "standby";
export const mayCommand = () => maySend && !state.board.closed && !onStandby();
export const parOnScreen = () => state.board?.par?.number ?? 0;

let queued = false;

export function redraw() {
  if (queued) return;
  queued = true;
  queueMicrotask(() => {
    queued = false;
    dispatchEvent(new Event("redraw"));
  });
}

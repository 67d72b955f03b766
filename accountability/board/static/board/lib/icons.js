import { h } from "./dom.js";

const RING = "M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18z";
const TRIANGLE = "M12 3L2 21h20zM12 10v4M12 17.5v.1";
const BELL = "M6 16v-5a6 6 0 0 1 12 0v5l2 2H4zM10 21h4";

// Every state has a shape of its own, so that none rests on colour.
const PATHS = {
  waiting: RING,
  seen: "M12 11.9v.2M8.5 8.5a5 5 0 0 0 0 7M15.5 8.5a5 5 0 0 1 0 7M5 5a10 10 0 0 0 0 14M19 5a10 10 0 0 1 0 14",
  confirmed: "M4 13l5 5L20 6",
  unaccounted: TRIANGLE,
  warning: TRIANGLE,
  mayday: "M8 2h8l6 6v8l-6 6H8l-6-6V8zM12 7v6M12 17v.1",
  conflict: "M4 9h16M4 15h16M16 3L8 21",
  inside: "M3 11l9-8l9 8v10H3zM12 14v.1",
  sent: "M14 4h6v16h-6M3 12h11M10 8l4 4l-4 4",
  door: "M6 21V3h12v18M3 21h18M14 12v.1",
  outside: "M10 4H4v16h6M10 12h11M17 8l4 4l-4 4",
  unknown: "M8 8a4 4 0 1 1 6 3.5c-1.4.8-2 1.5-2 3.5M12 20v.1",
  bell: BELL,
  silenced: `${BELL}M3 3l18 18`,
  close: "M5 5l14 14M19 5L5 19",
  menu: "M3 6h18M3 12h18M3 18h18",
  add: "M12 4v16M4 12h16",
  companies: "M3 4h7v7H3zM14 4h7v7h-7zM3 15h7v6H3zM14 15h7v6h-7z",
  lanes: "M3 4h4v4H3zM11 6h10M3 16h4v4H3zM11 18h10M3 12h18",
  said: "M3 4h18v12H11l-5 5v-5H3z",
  steps: "M3 6l2 2l3-4M3 16l2 2l3-4M12 7h9M12 17h9",
  log: `${RING}M12 7v5l3 3`,
  horn: "M3 10v4h4l8 6V4l-8 6zM19 8a6 6 0 0 1 0 8",
  more: "M9 5l7 7l-7 7",
  undo: "M8 4L3 9l5 5M3 9h11a6 6 0 0 1 0 12h-3",
};

export const icon = (name) =>
  h("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": true }, h("path", { d: PATHS[name] }));

// @ts-check
// A new lane, in the zone whose region was touched. Whoever is in the hand goes there.

import { button } from "../controls.js";
import { h } from "../lib/dom.js";
import { redraw, state } from "../state.js";
import { picked } from "../worksheet/hand.js";
import { placeHeld } from "../worksheet/moves.js";
import { madeLanes } from "../worksheet/sorting.js";
import { isInBuilding, ZONE_MEANINGS, ZONES } from "../zones.js";
import { answered, askingForm, choice, field, hint, tile, tiles } from "./fields.js";
import { closeSheet, openSheet } from "./sheet.js";

/** @type {Record<Zone, string[]>} */
const SUGGESTED = {
  hazard: ["Interior", "Stair A", "Stair B", "Garage", "Exposure B", "Exposure C", "Exposure D", "Collapse zone"],
  indoors: ["Lobby", "Stair A", "Stair B", "Elevators", "Basement"],
  outside: ["Command post", "Base", "Dump site", "Hydrant", "Treatment", "Exposure B", "Exposure D", "Traffic"],
  away: ["Fill site", "Shuttle", "Hospital", "Station"],
};
const REHAB = "Rehab";
const FLOORS_A_PAGE = 23;

/** @param {Zone} zone */
export function askLane(zone) {
  const floorWord = state.board.words.division;
  let use = floorWord;
  let firstFloor = 1;

  /** @type {(division: string, rest?: boolean) => void} */
  function make(division, rest = false) {
    const chosen = answered("building");
    const building = chosen === state.board.buildings[0] ? undefined : chosen;
    if (picked().length) placeHeld(state.board, { division, zone, building, rest });
    else madeLanes.push({ division, zone, building: building ?? null, rest });
  }
  const choose =
    (/** @type {string} */ division, rest = false) =>
    () => {
      make(division, rest);
      closeSheet();
    };

  function floors() {
    const useKey = (/** @type {string} */ each) => {
      const onclick = () => {
        use = each;
        redraw();
      };
      return button(each, onclick, { "aria-pressed": use === each });
    };
    const floorKey = (/** @type {unknown} */ _, /** @type {number} */ index) => {
      const name = `${use} ${firstFloor + index}`;
      return button(String(firstFloor + index), choose(name, use === REHAB), { "aria-label": name });
    };
    const turn = (/** @type {number} */ by) => () => {
      firstFloor += by;
      redraw();
    };
    return [
      zone === "indoors" && h("div.options.uses", [floorWord, "Staging", REHAB].map(useKey), h("b", "on floor")),
      h(
        "div.floors",
        firstFloor > 1 && button("Lower", turn(-FLOORS_A_PAGE)),
        Array.from({ length: FLOORS_A_PAGE }, floorKey),
        button("Higher", turn(FLOORS_A_PAGE)),
      ),
    ];
  }

  const onAnswers = (/** @type {Answers} */ { one }) => make(one("place") ?? "", Boolean(one("rest")));
  openSheet(`New lane: ${ZONES[zone]}`, (/** @type {Board} */ board) => {
    const used = board.worksheet.lanes.filter((lane) => lane.zone === zone && !lane.usual && !lane.holding);
    const isRest = (/** @type {string} */ name) => used.some(({ division, rest }) => division === name && rest);
    const names = new Set([...SUGGESTED[zone], ...used.map(({ division }) => division)]);
    return [
      h("p.zone-note", { class: `zone-${zone}` }, ZONE_MEANINGS[zone]),
      isInBuilding(zone) && floors(),
      tiles([...names].map((name) => tile(name, null, choose(name, isRest(name)), { class: "slim" }))),
      askingForm(
        { submit: "Make the lane", pinned: false, onAnswers },
        field("place", "Another place", { needed: true }),
        zone !== "hazard" && choice("rest", "Crews in it", [["yes", "Are resting"]], { several: true }),
        isInBuilding(zone) && [
          choice("building", "Building, if it is a second one", board.buildings, { other: true }),
          hint("A second building can be evacuated alone. Name it first, and then touch the floor."),
        ],
      ),
    ];
  });
}

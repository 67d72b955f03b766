// @ts-check

/** @type {Record<Zone, string>} The most dangerous first. */
export const ZONES = { hazard: "Hazard zone", indoors: "Indoors", outside: "Outside", away: "Away" };

/** @type {Record<Zone, string>} */
export const ZONE_MEANINGS = {
  hazard: "On air, and must leave in an evacuation.",
  indoors: "In the building but off air, and must leave in an evacuation.",
  outside: "On scene, clear of the building.",
  away: "Not on scene, and not called.",
};

/** @param {Zone | null | undefined} zone */
export const isInBuilding = (zone) => zone === "hazard" || zone === "indoors";

/** @param {Place} place */
export const laneKey = ({ zone, building, division }) => JSON.stringify([zone, building ?? null, division]);

/**
 * The fields of a command that state a place.
 * @param {Place} place
 */
export const stated = ({ division, zone, building }) => ({ division, zone, building: building ?? undefined });

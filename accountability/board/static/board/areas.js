// Sorts the scene into areas, and everyone into one of them. Tags tell which side of a door someone is on, never the
// floor: inside, the assignment places them.

import { groupBy, naturally } from "./lib/format.js";
import { isIn, placeName } from "./model.js";

const SIDE = /\bside\s+([a-d])\b|\b([a-d])[\s-]side\b|\b(alpha|bravo|charlie|delta)\b|^([a-d])$/i;
const ROOF = /\broof\b/i;

const sideOf = (name) => SIDE.exec(name)?.slice(1).find(Boolean)[0].toUpperCase();

function storey(name) {
  if (/attic|loft/i.test(name)) return 1000;
  if (/basement|cellar|\bsub/i.test(name)) return -1;
  return Number(/\d+/.exec(name)?.[0] ?? 0);
}

/** Each area is `{ key, name, at, portal, receivers, members }`; `at` is a side's letter, "in", "roof" or "away". */
export function areasOf(board) {
  const areas = new Map();
  function area(name, at, portal = false) {
    const key = `${portal ? "portal" : at} ${name}`;
    if (!areas.has(key)) areas.set(key, { key, name, at, portal, receivers: [], members: [] });
    return areas.get(key);
  }
  const doorway = (post) => area(post, sideOf(post) ?? "away", true);
  const outdoors = (name) => area(name, ROOF.test(name) ? "roof" : (sideOf(name) ?? "away"));
  const zones = new Set();

  for (const receiver of board.receivers) {
    const isPortal = receiver.role === "inside" || receiver.role === "outside";
    if (!isPortal) zones.add(receiver.post);
    (isPortal ? doorway : outdoors)(receiver.post).receivers.push(receiver);
  }
  const interior = new Set(board.divisions.filter((division) => division.interior).map(({ name }) => name));
  for (const { name } of board.divisions) interior.has(name) ? area(name, "in") : outdoors(name);

  function areaOf(member) {
    const { place, post, division } = member;
    const worksInside = board.hazardous.has(division);
    if (place === "door") return doorway(post ?? "A door");
    if (isIn(member) && worksInside && placeName(board, member) !== division)
      return area(placeName(board, member), "away");
    if (isIn(member) && worksInside) return interior.has(division) ? area(division, "in") : outdoors(division);
    if (isIn(member)) return area("Inside, floor not known", "in");
    if (place === "outside" && zones.has(post)) return outdoors(post);
    if (place === "outside" && post) return outdoors(sideOf(post) ? `Side ${sideOf(post)}` : "Outside");
    if (division && !worksInside) return outdoors(division);
    return outdoors(place === "outside" ? "Outside" : "Place not known");
  }
  for (const member of board.members) areaOf(member).members.push(member);

  const topDown = (a, b) =>
    (a.at === "in" && b.at === "in" && storey(b.name) - storey(a.name)) || naturally(a.name, b.name);
  const places = groupBy(areas.values(), ({ at }) => at);
  for (const each of places.values()) each.sort((a, b) => b.portal - a.portal || topDown(a, b));
  return places;
}

/** `{ ok, text }` for an area's receivers, or null if it has none. */
export function healthOf({ portal, receivers }) {
  if (!receivers.length) return null;
  const down = receivers.filter(({ ok }) => !ok);
  if (down.length === receivers.length) return { ok: false, text: "Down" };
  if (down.length) return { ok: false, text: portal ? `${down[0].role} down` : "Partly down" };
  const lacking = portal && ["inside", "outside"].find((role) => !receivers.some((each) => each.role === role));
  return lacking ? { ok: false, text: `No ${lacking} receiver` } : { ok: true, text: "Working" };
}

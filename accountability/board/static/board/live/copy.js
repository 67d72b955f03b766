// The copy that a reload falls back on with no server: the page and its files, and the last board or check-in list.

import { CACHE, KEPT_FOR_MS, namesFrom, read, remove, write } from "../lib/stored.js";

const NAME = `board ${location.pathname.match(/incidents\/\d+(\/check-in)?/)[0]}`;
const UNCHANGED_EVERY_MS = 5000;

let saved = { seq: null, atMs: 0 };
let pageKept = false;

export const survivesReload = () => pageKept;

/** `{ json, ageS }`, or null. */
export function lastBoard() {
  const found = read(NAME);
  return found && { json: found.json, ageS: Math.max(0, (Date.now() - found.atMs) / 1000) };
}

export function keepBoard(json) {
  const atMs = Date.now();
  if (json.seq === saved.seq && Math.abs(atMs - saved.atMs) < UNCHANGED_EVERY_MS) return;
  if (saved.seq === null) keepPage().catch(() => null);
  saved = { seq: json.seq, atMs };
  // An older board must not stand in for one that there was no room to keep.
  if (json.closed || !write(NAME, { json, atMs })) remove(NAME);
}

/** Browsers allow a service worker over trusted HTTPS or loopback only. */
async function keepPage() {
  if (!(await navigator.serviceWorker.register("/board-worker.js"))) return;
  if (document.readyState !== "complete") await new Promise((loaded) => addEventListener("load", loaded));
  const files = performance
    .getEntriesByType("resource")
    .map(({ name }) => name)
    .filter((url) => new URL(url).pathname.startsWith("/static/") && !url.endsWith(".wav"));
  // From the browser's own cache, so that the files are of one release: the one that is running.
  const requests = [...new Set(files)].map((url) => new Request(url, { cache: "force-cache" }));
  await (await caches.open(CACHE)).addAll([...requests, new Request(location.pathname, { redirect: "error" })]);
  await navigator.serviceWorker.ready;
  pageKept = true;
}

for (const name of namesFrom("board ")) if (!(Date.now() - read(name)?.atMs < KEPT_FOR_MS)) remove(name);

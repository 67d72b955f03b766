// Keeps the screen on, and says when it cannot be sure of that. A locked screen sounds no alarm.

import { h } from "./dom.js";
import { KEPT_FOR_MS, read, write } from "./stored.js";

const TRUSTED_FROM = { major: 18, minor: 4 };

let lock = null;
let hasAsked = false;
let isExplaining = false;
let vouchedAtMs = read("auto-lock off at") ?? 0;

/** From an iPad's Home Screen, earlier systems grant the lock and then let the screen lock all the same. */
function isLockHonoured() {
  if (!navigator.standalone) return true;
  const [major, minor] = (navigator.userAgent.match(/Version\/(\d+)\.(\d+)/) ?? []).slice(1).map(Number);
  return major > TRUSTED_FROM.major || (major === TRUSTED_FROM.major && minor >= TRUSTED_FROM.minor);
}

const holdsLock = () => lock !== null && !lock.released;
export const isKeptAwake = () => holdsLock() && isLockHonoured();

/** Browsers allow this over HTTPS or loopback only, and drop the lock whenever the page is hidden. */
export function keepAwake() {
  async function ask() {
    if (document.hidden || holdsLock()) return;
    lock = (await navigator.wakeLock?.request("screen").catch(() => null)) ?? null;
    hasAsked = true;
  }
  document.addEventListener("visibilitychange", ask);
  document.addEventListener("click", ask);
  ask();
}

function toggleExplanation() {
  isExplaining = !isExplaining;
}

/** A person's word lasts a day, since someone else may change the setting before the next fire. */
function vouch() {
  isExplaining = false;
  vouchedAtMs = Date.now();
  write("auto-lock off at", vouchedAtMs);
}

/** A view, or null. It changes by itself, so draw it on the page's tick. */
export function awakeWarning() {
  if (!hasAsked || isKeptAwake() || Math.abs(Date.now() - vouchedAtMs) < KEPT_FOR_MS) return null;
  return h(
    "div.awake",
    h(
      "button",
      { type: "button", "aria-expanded": isExplaining, onclick: toggleExplanation },
      h("b", "Screen may lock"),
      " ",
      h("small", "Turn Auto-Lock off"),
    ),
    isExplaining && explanation(),
  );
}

const explanation = () =>
  h(
    "div.awake-help",
    h("p", h("b", "A locked screen sounds no alarm, and this page cannot keep it on.")),
    h("p", "On an iPad, open Settings › Display & Brightness › Auto-Lock, and choose Never. Turn Low Power Mode off."),
    h("p", "On any other device, set the screen never to turn off."),
    h("button", { type: "button", onclick: vouch }, "It is set to Never"),
    h("button", { type: "button", onclick: toggleExplanation }, "Later"),
  );

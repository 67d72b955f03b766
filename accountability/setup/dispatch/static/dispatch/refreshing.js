// @ts-check
// Keeps the list of calls fresh. A card is redrawn only when it has changed, and keeps what the officer has entered.

import { timeLimit } from "../site/time-limit.js";

const EVERY_MS = 2000;
const PATIENCE_MS = 8000;
const UNCHANGED = 204;
// A card that has just moved under a finger must not take the touch that was meant for another.
const SETTLING_MS = 700;

/** @param {Element} control */
const nameOf = (control) => `${control.getAttribute("name")} ${control.getAttribute("data-key")}`;

/**
 * @param {Element} old
 * @param {Element} fresh
 */
function keepEntries(old, fresh) {
  const controls = new Map([...fresh.querySelectorAll("input, select")].map((each) => [nameOf(each), each]));
  for (const was of old.querySelectorAll("input:not([type=hidden]), select")) {
    const now = controls.get(nameOf(was));
    if (was instanceof HTMLSelectElement && now instanceof HTMLSelectElement) now.value = was.value;
    if (was instanceof HTMLInputElement && now instanceof HTMLInputElement) {
      now.checked = was.checked;
      if (was.value !== was.defaultValue) now.value = was.value;
    }
  }
}

/**
 * @param {Element} list
 * @param {Element} fresh
 */
function redraw(list, fresh) {
  list.setAttribute("data-fresh-from", fresh.getAttribute("data-fresh-from") ?? "");
  const before = [...list.children];
  const after = [...fresh.children].map((card) => {
    const old = before.find(({ id }) => id === card.id);
    if (old?.getAttribute("data-version") === card.getAttribute("data-version")) return old;
    if (old) keepEntries(old, card);
    return card;
  });
  if (after.length === before.length && after.every((card, at) => card === before[at])) return;
  for (const old of before) if (!after.includes(old)) old.remove();
  for (const [at, card] of after.entries()) {
    if (list.children[at] !== card) list.insertBefore(card, list.children[at] ?? null);
  }
  list.classList.add("settling");
  setTimeout(() => list.classList.remove("settling"), SETTLING_MS);
}

/** @param {Element} list */
async function refresh(list) {
  try {
    const answer = await fetch(list.getAttribute("data-fresh-from") ?? "", { signal: timeLimit(PATIENCE_MS) });
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const fresh = page.querySelector("[data-fresh-from]");
    list.classList.toggle("unheard", !fresh && answer.status !== UNCHANGED);
    if (fresh) redraw(list, fresh);
  } catch {
    list.classList.add("unheard");
  }
  setTimeout(refresh, EVERY_MS, list);
}

for (const list of document.querySelectorAll("[data-fresh-from]")) setTimeout(refresh, EVERY_MS, list);

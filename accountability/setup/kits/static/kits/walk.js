// A walk under way. A press is timed as it is made and kept until it is stored, since Wi-Fi fades deep inside.
import { clockText, draw } from "./plot.js";
import { ask, poll } from "./poll.js";

const WINDOW_S = 60;
const STAY_S = 15;
const RECENT_S = 4;

const find = (selector) => document.querySelector(selector);
const svg = find("[data-signal]");
const steps = [...document.querySelectorAll("[data-step]")];
const buttons = [...document.querySelectorAll("[data-place]")];
const finish = find("[value=finish]");

let signal = null;
let startedMs = 0; // when the walk began, by this page's clock
let stored = [];
const unsent = [];
let pressedMs = 0;
let answering = true;
let refusal = "";

const now = () => (performance.now() - startedMs) / 1000;
const marks = () => [...stored, ...unsent.filter(([, place]) => place !== "undo")];

function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function reading(side) {
  const recent = signal[side].filter(([t]) => t > signal.t - RECENT_S);
  if (!recent.length) return "not heard";
  const level = recent.reduce((sum, [, dbm]) => sum + dbm, 0) / recent.length;
  return `${Math.round(level)} dBm, ${(recent.length / RECENT_S).toFixed(1)}/s`;
}

function trouble() {
  if (!answering) return "The server is not answering. Keep walking and pressing: your presses are kept until it does.";
  if (signal.incident) return `Stop: these receivers are now in incident ${signal.incident}, which records your walk.`;
  if (signal.down.length) return `Not working: ${signal.down.join(" and ")}. The walk needs both receivers.`;
  return refusal;
}

function show() {
  if (!signal) return;
  const made = marks();
  const [since, place] = made[made.length - 1] ?? [];
  // Odd steps are inside. One who began outside skips ahead, and one who keeps crossing repeats the last two.
  let step = made.length + (made[0]?.[1] === "outside" ? 1 : 0);
  while (step >= steps.length) step -= 2;
  const stayedS = place ? now() - since : 0;
  for (const [index, each] of steps.entries()) each.classList.toggle("now", index === step);
  for (const button of buttons) {
    button.disabled = false;
    button.setAttribute("aria-pressed", button.dataset.place === place);
  }
  say(
    find("[data-progress]"),
    `Step ${step + 1} of ${steps.length}${place ? ` · ${place} for ${clockText(stayedS)}` : ""}`,
  );
  say(find("[data-stay]"), place && stayedS < STAY_S ? `· stay ${Math.ceil(STAY_S - stayedS)} s more` : "");
  finish.disabled = !place || unsent.length > 0;
  finish.classList.toggle("primary", made.length >= steps.length - 1 && stayedS >= STAY_S);
  find("[data-undo]").disabled = finish.disabled;
  say(find("[data-trouble]"), trouble());
  find("[data-trouble]").hidden = !trouble();
  if (signal.swapped) find("[data-swapped]").hidden = false;
  for (const side of ["inside", "outside"]) say(find(`[data-reading=${side}]`), answering ? reading(side) : "");
  draw(svg, { ...signal, marks: made }, now() - WINDOW_S, now());
}

async function send(press) {
  unsent.push(press);
  show();
  if (unsent.length > 1) return;
  while (unsent.length) {
    const [t, place] = unsent[0];
    const body = new URLSearchParams({ t, place, csrfmiddlewaretoken: find("[name=csrfmiddlewaretoken]").value });
    try {
      const answer = await (await ask(find("[data-press]").dataset.press, { method: "POST", body })).json();
      stored = answer.marks ?? stored;
      refusal = answer.detail ?? "";
      pressedMs = performance.now();
      unsent.shift();
    } catch {
      answering = false;
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
    show();
  }
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    if (button.dataset.place === marks().pop()?.[1]) return;
    navigator.vibrate?.(40);
    send([now(), button.dataset.place]);
  });
}
find("[data-undo]").addEventListener("click", () => send([stored[stored.length - 1][0], "undo"]));
navigator.wakeLock?.request("screen").catch(() => {});
setInterval(show, 250);

poll(
  svg.dataset.signal,
  500,
  async (response) => {
    const fresh = await response.json();
    if (fresh.state !== "walking") return location.replace(location.href);
    signal = fresh;
    startedMs = performance.now() - signal.t * 1000;
    // An answer that set out before the last press was stored would not have it.
    if (!unsent.length && (!pressedMs || performance.now() - pressedMs > 3000)) stored = signal.marks;
  },
  (answered) => {
    answering = answered;
    show();
  },
);

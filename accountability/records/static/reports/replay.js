// The slider that replays the board. The server folds the journal; this only asks for moments and shows them.

import { timeLimit } from "../site/time-limit.js";

const byId = (id) => document.getElementById(id);
const section = byId("replay");
const slider = byId("moment");
const then = byId("then");
const fault = byId("replay-fault");
const steppers = { earlier: byId("earlier"), later: byId("later") };

let wanted = null;
let fetching = false;

// One request at a time, always for the newest position, so that a drag neither floods the server nor lands out of order.
async function seek(t) {
  wanted = t;
  if (fetching) return;
  fetching = true;
  then.setAttribute("aria-busy", "true");
  while (wanted !== null) {
    const asked = wanted;
    wanted = null;
    try {
      show(await fetchMoment(asked));
    } catch (error) {
      // The last board must not pass for the one at the slider's position.
      then.replaceChildren();
      byId("moment-time").textContent = "";
      fault.textContent = `That moment could not be loaded: ${error.message}. Move the slider to try again.`;
      fault.hidden = false;
    }
  }
  then.removeAttribute("aria-busy");
  fetching = false;
}

async function fetchMoment(t) {
  const response = await fetch(`${section.dataset.url}?${new URLSearchParams({ t })}`, {
    signal: timeLimit(30_000),
  });
  if (response.redirected || response.status === 401) throw new Error("you are signed out");
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return new DOMParser().parseFromString(await response.text(), "text/html").querySelector(".moment");
}

function show(moment) {
  const { now, time } = moment.dataset;
  fault.hidden = true;
  // Never shorter than before, or the page would jump under the finger.
  then.style.minHeight = `${then.offsetHeight}px`;
  then.replaceChildren(moment);
  byId("moment-time").textContent = time;
  slider.setAttribute("aria-valuetext", time);
  for (const [name, button] of Object.entries(steppers)) {
    button.value = moment.dataset[name];
    button.disabled = !button.value;
  }
  const x = `${Math.min(100, (100 * now) / Math.max(1, section.dataset.end))}%`;
  for (const end of ["x1", "x2"]) byId("playhead").setAttribute(end, x);
}

function jump(t) {
  slider.value = t;
  seek(t);
}

slider.addEventListener("input", () => seek(slider.value));
for (const button of Object.values(steppers)) button.addEventListener("click", () => jump(button.value));
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-t]");
  if (link) jump(link.dataset.t);
});
document.querySelector(".chart").addEventListener("click", (event) => {
  const plot = event.target.closest("svg")?.getBoundingClientRect();
  if (!plot) return;
  jump(((event.clientX - plot.left) / plot.width) * section.dataset.end);
  section.scrollIntoView({ block: "nearest" });
});
// Paper cannot be unfolded.
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});
jump(section.dataset.first);

// Offers the tags that are held to a receiver. A person taps one; nothing is enrolled by itself.
import { timeLimit } from "../site/time-limit.js";

const POLL_MS = 700;
const PATIENCE_MS = 5000;
const REMEMBERED = "parboard-enrol-receiver";
const receiver = document.querySelector("#receiver");
const status = document.querySelector("#held-status");
const offers = document.querySelector("#held");

function say(text, tone = "") {
  if (status.textContent !== text) status.textContent = text;
  status.className = `notice ${tone}`;
}

function offer({ tag, holder }) {
  const button = Object.assign(document.createElement("button"), { type: "button" });
  const code = Object.assign(document.createElement("code"), { textContent: tag });
  const known = holder === "spare" ? "Enrol this spare" : `Enrol this tag, now on ${holder}`;
  button.append(holder ? known : "Enrol this new tag", code);
  button.classList.toggle("primary", !holder || holder === "spare");
  button.addEventListener("click", () => {
    button.form.elements.tag.value = tag;
    button.form.querySelector(".actions button").click();
  });
  return button;
}

function show(tags) {
  // Sorted, and redrawn only on a change, so that a button does not move under a finger.
  const sorted = [...tags].sort((one, other) => one.tag.localeCompare(other.tag));
  const shown = JSON.stringify(sorted.map(({ tag, holder }) => [tag, holder]));
  if (offers.dataset.shown !== shown) offers.replaceChildren(...sorted.map(offer));
  offers.dataset.shown = shown;
}

async function poll() {
  const asked = receiver.value;
  try {
    const url = `${receiver.dataset.url}?${new URLSearchParams({ receiver: asked })}`;
    const { working, tags } = await (await fetch(url, { signal: timeLimit(PATIENCE_MS) })).json();
    show(asked === receiver.value ? tags : []);
    if (tags.length > 1) say("Several tags are close. Move the others away, or check the one that you tap.", "warning");
    else if (tags.length) say("One tag is close.", "success");
    else if (working) say("Listening. Hold one tag against the receiver for a few seconds.");
    else say(`${asked} is not working. Choose another receiver, or type the tag.`, "error");
  } catch {
    show([]);
    say("The server is not answering.", "error");
  }
  setTimeout(poll, POLL_MS);
}

if (receiver) {
  const remembered = sessionStorage.getItem(REMEMBERED);
  if ([...receiver.options].some((option) => option.value === remembered)) receiver.value = remembered;
  receiver.addEventListener("change", () => sessionStorage.setItem(REMEMBERED, receiver.value));
  poll();
}

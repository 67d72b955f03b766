import { counted } from "./lib/format.js";
import { waitingTaps } from "./lib/stored.js";

// Taps go only while their page is open, and a tablet that has joined afresh lands here.
for (const notice of document.querySelectorAll("[data-unsent]")) {
  const pages = { board: " ", "check-in page": "/check-in " };
  const lines = Object.entries(pages).flatMap(([page, end]) => {
    const { length } = waitingTaps(`incidents/${notice.dataset.unsent}${end}`);
    return length ? `This tablet holds ${counted(length, "unsent tap")} for the incident below. Open its ${page}.` : [];
  });
  notice.textContent = lines.join(" ");
  notice.hidden = lines.length === 0;
}

// A double tap must not open two incidents.
const form = document.querySelector("form.new-incident");
const button = form?.querySelector("button");

form?.addEventListener("submit", () => {
  button.disabled = true;
});
addEventListener("pageshow", () => button?.removeAttribute("disabled"));

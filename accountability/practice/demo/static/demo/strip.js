const EVERY_MS = 1000;
const radio = document.querySelector("[data-radio]");

async function listen() {
  try {
    const text = (await (await fetch(radio.dataset.radio)).json()).lines?.join("\n");
    if (text && text !== radio.textContent) radio.textContent = text;
  } catch {
    // The board itself says when the link is down.
  }
  setTimeout(listen, EVERY_MS);
}
listen();

// The ticket comes in the fragment, which no request or log carries.

const given = new URLSearchParams(location.hash.slice(1));
const form = new FormData(document.querySelector("form"));
form.set("ticket", given.get("ticket") ?? "");
form.set("next", given.get("next") ?? "/");

function unsentLabels() {
  try {
    const { taps } = JSON.parse(given.get("carry"));
    return taps.filter(({ stored, refused }) => !stored && !refused).map(({ label }) => String(label));
  } catch {
    return [];
  }
}

function sayLeftBehind(labels, next) {
  const items = labels.map((textContent) => Object.assign(document.createElement("li"), { textContent }));
  const card = document.getElementById("left-behind");
  card.querySelector("ul").replaceChildren(...items);
  card.querySelector("a").href = next;
  card.hidden = false;
  document.querySelector("form").hidden = true;
}

async function arrive() {
  const answer = await fetch(location.pathname, { method: "POST", body: form });
  const { next } = await answer.json();
  // Anyone can write such an address, so taps are handed on only with a good ticket, and run as its holder.
  if (!answer.ok && unsentLabels().length) return sayLeftBehind(unsentLabels(), next);
  if (answer.ok && given.has("carry")) sessionStorage.setItem("parboard-carry", given.get("carry"));
  location.replace(next);
}

const keepTrying = () => arrive().catch(() => setTimeout(keepTrying, 1000));
keepTrying();

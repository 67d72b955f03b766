// The ticket comes in the fragment, which no request or log carries.

const given = new URLSearchParams(location.hash.slice(1));
const form = new FormData(document.querySelector("form"));
form.set("ticket", given.get("ticket") ?? "");
form.set("next", given.get("next") ?? "/");

async function arrive() {
  const answer = await fetch(location.pathname, { method: "POST", body: form });
  const { next } = await answer.json();
  // Anyone can write such an address, so taps are handed on only with a good ticket, and run as its holder.
  if (answer.ok && given.has("carry")) sessionStorage.setItem("parboard-carry", given.get("carry"));
  location.replace(next);
}

const keepTrying = () => arrive().catch(() => setTimeout(keepTrying, 1000));
keepTrying();

const form = document.querySelector("form[data-guarded]");
let unsaved = form.dataset.guarded === "unsaved";

form.addEventListener("input", () => {
  unsaved = true;
});
form.addEventListener("submit", () => {
  unsaved = false;
});
addEventListener("beforeunload", (event) => {
  if (unsaved) event.preventDefault();
});
form.querySelector("[aria-invalid]")?.focus();

// @ts-check
// Correcting a field by touch. The first word touched brings its whole part of the page; a second ends the range.

/** @type {HTMLInputElement | null} */
let field = null;
/** @type {Element | null} */
let firstWord = null;

/** @param {HTMLInputElement} input */
function choose(input) {
  for (const old of document.querySelectorAll(".correcting, .chosen")) old.classList.remove("correcting", "chosen");
  field = input;
  firstWord = null;
  input.classList.add("correcting");
  say("Touch the right words. Touch the field again to type.");
}

/** @param {string} text */
function say(text) {
  const help = field?.form?.querySelector(".call-help");
  if (help) help.textContent = text;
}

/**
 * @param {HTMLInputElement} input
 * @param {Element} word
 */
function take(input, word) {
  const words = [...(word.parentElement?.children ?? [])];
  const isSecond = firstWord !== null && words.includes(firstWord);
  const part = word.getAttribute("data-part");
  const ends = words.filter((each) =>
    isSecond ? each === word || each === firstWord : each.getAttribute("data-part") === part,
  );
  const range = document.createRange();
  range.setStartBefore(ends[0]);
  range.setEndAfter(ends[ends.length - 1]);
  input.value = range.toString().replace(/\s+/g, " ");
  for (const each of words) each.classList.toggle("chosen", range.intersectsNode(each));
  firstWord = isSecond ? null : word;
  say(isSecond ? "Touch a first word to choose again." : "For more or fewer words, now touch the last one.");
}

// On a tablet, the first touch must not bring up a keyboard over the page.
document.addEventListener("pointerdown", ({ target }) => {
  if (target instanceof HTMLInputElement && target.matches("[data-touch]")) {
    target.inputMode = target === field ? "text" : "none";
    if (target === field) target.blur();
  }
});

document.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLInputElement && target.matches("[data-touch]") && target !== field) choose(target);
});

document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.matches("[data-part]") && field?.form?.contains(target)) take(field, target);
});

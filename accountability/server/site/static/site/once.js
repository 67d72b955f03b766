// @ts-check
// A quick server shows the next page between the two clicks of a double click, and the second would press whatever
// now lies there. The server cannot tell that from a new wish, as it can a repeat (access/once.py), so it stops here.
// Not a module: it must be listening before the page can be touched.
{
  const NAME = "parboard-submitted";
  const DOUBLE_CLICK_MS = 600;
  const SAME_SPOT_PX = 24;

  /** @typedef {{ x: number, y: number, atMs: number }} Click */
  /** @type {Click | null} */
  let lastClick = null;
  /** @type {Click | null} The click that last sent a form, from this page or the one before. */
  let sentBy = null;
  try {
    sentBy = JSON.parse(sessionStorage.getItem(NAME) ?? "null");
  } catch {
    // With no storage, the server still stops a repeat.
  }

  /** @type {(click: Click, first: Click) => boolean} */
  const isSecondOf = (click, first) =>
    Math.abs(click.atMs - first.atMs) < DOUBLE_CLICK_MS &&
    Math.hypot(click.x - first.x, click.y - first.y) < SAME_SPOT_PX;

  /** @param {MouseEvent} event */
  const onClick = (event) => {
    // A click that a key or a script made has no place.
    lastClick = event.detail ? { x: event.clientX, y: event.clientY, atMs: Date.now() } : null;
    if (!(lastClick && sentBy && isSecondOf(lastClick, sentBy))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };

  /** @param {SubmitEvent} event */
  const onSubmit = (event) => {
    const isPost = event.target instanceof HTMLFormElement && event.target.getAttribute("method") === "post";
    if (!isPost || event.defaultPrevented) return;
    sentBy = lastClick;
    try {
      sessionStorage.setItem(NAME, JSON.stringify(sentBy));
    } catch {
      // As above.
    }
  };

  addEventListener("click", onClick, true);
  addEventListener("submit", onSubmit);
  // Whoever has typed since has seen the new page.
  addEventListener("input", () => {
    sentBy = null;
  });
}

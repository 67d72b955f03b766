// @ts-check
// A glove often lands twice. The second touch must not undo the first, or press what has slid under it.

const SOONEST_MS = 450;
const NEAREST_PX = 24;

export const lastTouch = { x: 0, y: 0, atMs: -Infinity };

export function ignoreDoubleTaps() {
  /** @param {MouseEvent} event */
  function guard(event) {
    const { clientX: x, clientY: y, timeStamp: atMs, detail } = event;
    // A keyboard's click has no place, and a label passes its click on to its input.
    if (detail === 0 || /** @type {Element} */ (event.target).matches("label, label > span")) return;
    const isSecond = atMs - lastTouch.atMs < SOONEST_MS && Math.hypot(x - lastTouch.x, y - lastTouch.y) < NEAREST_PX;
    if (!isSecond) return void Object.assign(lastTouch, { x, y, atMs });
    event.stopPropagation();
    event.preventDefault();
  }
  addEventListener("click", guard, true);
}

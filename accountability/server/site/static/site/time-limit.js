// @ts-check
/**
 * A signal that aborts a fetch after this long. iPadOS 15 has no such thing built in.
 * @param {number} ms
 * @returns {AbortSignal}
 */
export function timeLimit(ms) {
  const abort = new AbortController();
  setTimeout(() => abort.abort(new DOMException("no answer came in time", "TimeoutError")), ms);
  return abort.signal;
}

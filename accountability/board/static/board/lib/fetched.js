import { redraw } from "../state.js";
import { request } from "./http.js";

const RETRY_MS = 3000;

/** Returns `read(path, edition)`, for views: `{ body, error }` as last fetched, fetched anew when either changes. */
export function fetched() {
  let asked = null;
  /** @type {{ body?: any, error?: string }} */
  let result = {};
  return (path, edition) => {
    const asking = `${path} ${edition}`;
    if (asking !== asked) {
      asked = asking;
      request(path).then(({ ok, body }) => {
        if (asked !== asking) return;
        result = ok ? { body } : { error: body.detail };
        if (!ok)
          setTimeout(() => {
            asked = null;
          }, RETRY_MS);
        redraw();
      });
    }
    return result;
  };
}

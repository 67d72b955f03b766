import { forgetBoards } from "./stored.js";

const ATTEMPT_MS = 4000;

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Plain HTTP has no crypto.randomUUID. */
export const newKey = () => Array.from(crypto.getRandomValues(new Uint32Array(4)), (n) => n.toString(36)).join("-");

let leaving = false;

/** The sign-in page knows whether this sign-in lapsed or was taken back, and leads back here. */
function signInAgain() {
  if (leaving) return;
  leaving = true;
  const query = new URLSearchParams({ next: location.pathname });
  forgetBoards().finally(() => location.replace(`/access/sign-in?${query}`));
}

/** `{ ok, status, body }`. The status is 0 when no whole answer came in time. */
export async function request(path, body, timeoutMs = ATTEMPT_MS) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  const csrf = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  const headers = { "Content-Type": "application/json", "X-CSRFToken": csrf };
  const post = body && { method: "POST", headers, body: JSON.stringify(body) };
  try {
    const response = await fetch(`/api/v1/${path}`, { ...post, signal: abort.signal });
    const { ok, status } = response;
    if (status === 401) signInAgain();
    if (ok) return { ok, status, body: await response.json() };
    return { ok, status, body: await response.json().catch(() => ({ detail: `The server answered ${status}.` })) };
  } catch {
    return { ok: false, status: 0, body: { detail: "The server did not answer." } };
  } finally {
    clearTimeout(timer);
  }
}

/** Whether the request has had neither a yes nor a no. */
export const unsettled = ({ status }) => [0, 401, 429].includes(status) || status >= 500;

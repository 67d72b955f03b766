import { timeLimit } from "../site/time-limit.js";

const PATIENCE_MS = 3000;

/** Fetches, and fails if the server is frozen or answers with its sign-in page. */
export async function ask(url, options = {}) {
  const response = await fetch(url, { ...options, signal: timeLimit(PATIENCE_MS) });
  if (response.redirected) throw new Error("signed out");
  return response;
}

/** Hands each good answer to `take`, for ever, and tells `report` whether the last try worked. */
export async function poll(url, everyMs, take, report) {
  for (;;) {
    try {
      const response = await ask(url);
      if (response.ok) await take(response);
      report(response.ok);
    } catch {
      report(false);
    }
    await new Promise((resolve) => setTimeout(resolve, everyMs));
  }
}

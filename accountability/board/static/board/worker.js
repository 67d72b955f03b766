// The service worker. While the server answers it changes nothing; otherwise it serves what live/copy.js has kept.

const CACHE = "parboard";
const PATIENCE_MS = 2500;
const BOARD = /^\/incidents\/\d+\/(wall|check-in)?$/;
// Once the server has failed a page, its scripts must not each wait for it in turn.
let serverAway = false;

const kept = (request) => caches.match(request, { cacheName: CACHE, ignoreVary: true, ignoreSearch: true });

/** The home screen's icon opens the list of incidents, which is not kept. */
async function lastBoard() {
  const requests = (await caches.has(CACHE)) ? await (await caches.open(CACHE)).keys() : [];
  const last = requests.filter(({ url }) => BOARD.test(new URL(url).pathname)).pop();
  return last && Response.redirect(last.url);
}

async function serverOr(copy, request) {
  const isPage = request.mode === "navigate";
  if (copy && serverAway && !isPage) return copy;
  const asked = fetch(request);
  const late = new Promise((resolve) => copy && setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([asked.catch(() => null), late]);
  const failed = !answer || answer.status >= 500;
  if (isPage || failed) serverAway = failed;
  return failed && copy ? copy : asked;
}

addEventListener("install", () => self.skipWaiting());
addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  const isOurs = pathname === "/" || BOARD.test(pathname) || pathname.startsWith("/static/");
  if (request.method !== "GET" || !isOurs || (pathname === "/" && request.mode !== "navigate")) return;
  event.respondWith((pathname === "/" ? lastBoard() : kept(request)).then((copy) => serverOr(copy, request)));
});

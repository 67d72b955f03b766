"""Chromium, watched: a console error, an uncaught exception or a request that leaves the server fails the test."""

import re
import shutil
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.accounts import sign_in_browser
from tests.support.server import until

# Loopback counts as a secure context, which hides what plain HTTP on a LAN lacks.
LAN_HOST = "board.test"
TIMEOUT_MS = 30_000
TABLET = {"width": 1180, "height": 820}
SMALL_TARGETS = """() => [...document.querySelectorAll("button, a, input, select, summary")]
  .filter((each) => each.checkVisibility({ visibilityProperty: true }))
  .map((each) => [each.outerHTML.slice(0, 120), each.getBoundingClientRect()])
  .filter(([, box]) => Math.min(box.width, box.height) < 55.99)"""
SPILLS = """() => [document.documentElement, ...document.querySelectorAll(".pane, .content, #bar, #strip, #head")]
  .filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.id || each.className || "page")"""
AS_IPADOS_15 = """
for (const [owner, names] of [
  [Array.prototype, "at findLast findLastIndex toSorted toReversed with"], [String.prototype, "at"],
  [Object, "hasOwn groupBy"], [Map, "groupBy"], [Promise, "withResolvers"], [AbortSignal, "timeout any"],
  [window, "structuredClone DecompressionStream BroadcastChannel requestIdleCallback"],
  [Navigator.prototype, "wakeLock locks"], [HTMLFormElement.prototype, "requestSubmit"],
]) for (const name of names.split(" ")) delete owner[name];
"""
IS_KEPT = """async () =>
  Boolean(navigator.serviceWorker.controller && await caches.match(location.pathname, { ignoreVary: true }))"""


def find_chromium():
    names = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"  # the first builds no window
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    rules = f"MAP {LAN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    # As a tablet that trusts the test server's authority: a context's own option does not cover service workers.
    args = [f"--host-resolver-rules={rules}", "--no-proxy-server", "--ignore-certificate-errors"]
    return playwright.chromium.launch(executable_path=find_chromium(), args=args)


def on_lan(url):
    """The same loopback server, under a name that the browser does not trust."""
    return url.replace(urlsplit(url).hostname, LAN_HOST, 1)


def assert_accessible(page):
    """Fails on any serious or critical axe finding. Preloading is off, as it inlines styles against the CSP."""
    page.wait_for_load_state()  # a click returns before the page that it leads to has its styles
    findings = [
        f"{violation['id']}: {node['target']} {node['failureSummary']}"
        for violation in Axe().run(page, options={"resultTypes": ["violations"], "preload": 0}).response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
    assert not findings, "\n".join(findings)


def assert_usable(page):
    assert page.evaluate(SMALL_TARGETS) == []
    assert page.evaluate(SPILLS) == []


def until_kept(page):
    """Waits until the page would outlast a reload with no server."""
    until(lambda: page.evaluate(IS_KEPT), "the page to be kept")


class Pages:
    """Opens pages, each in a browser profile of its own, and collects their faults."""

    def __init__(self, browser):
        self.browser = browser
        self.contexts = []
        self.faults = []
        self.expected = []

    def __call__(self, url, secret=None, **options):
        """Opens `url`, signed in with a token's `secret` if given. `options` are those of a Playwright context."""
        parts = urlsplit(url)
        # With no GPU, a swinging bell alone keeps a core busy.
        context = self.browser.new_context(
            **{
                "viewport": TABLET,
                "reduced_motion": "reduce",
                "service_workers": "block",  # a worker handles every file a second time
                "base_url": f"{parts.scheme}://{parts.netloc}",
                **options,
            }
        )
        self.contexts.append(context)
        context.set_default_timeout(TIMEOUT_MS)
        context.on("console", self._note_message)
        context.on("weberror", lambda error: self.faults.append(f"uncaught: {error.error.stack or error.error}"))
        context.on("request", lambda request: self._note_request(request.url, parts.netloc))
        if secret:
            sign_in_browser(context, url, secret)
        page = context.new_page()
        page.on("websocket", lambda socket: self._note_request(socket.url, parts.netloc))
        page.goto(url)
        return page

    def allow(self, pattern):
        """Names a console error that the test provokes on purpose: Chromium logs one for each 4xx or failed request."""
        self.expected.append(pattern)

    def close(self):
        for context in self.contexts:
            context.close()
        return [fault for fault in self.faults if not any(re.search(pattern, fault) for pattern in self.expected)]

    def _note_message(self, message):
        if message.type == "error":
            self.faults.append(f"console: {message.text} ({message.location.get('url')})")

    def _note_request(self, url, server):
        if not url.startswith("data:") and urlsplit(url).netloc != server:
            self.faults.append(f"left the server: {url}")


# Playwright keeps an event loop running in this thread, which upsets asyncio.run and Django's ORM. So it lives no
# longer than a module, and browser tests keep to modules of their own.
@pytest.fixture(scope="module")
def chromium():
    if find_chromium() is None:
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=TIMEOUT_MS)
    with sync_playwright() as playwright:
        browser = launch(playwright)
        yield browser
        browser.close()


@pytest.fixture
def open_page(chromium):
    pages = Pages(chromium)
    yield pages
    faults = pages.close()
    assert not faults, "\n".join(faults)

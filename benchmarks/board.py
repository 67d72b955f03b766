"""Time the board in Chromium with 400 members: the banner after a freeze, and a tap until it shows as stored.

usage: python benchmarks/board.py
"""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import django
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.support.browser import Pages, launch
from tests.support.server import Server, make_tokens
from tests.support.stage import Stage

BANNER_TARGET_S = 3.0
RUNS = 10
# Resolves, at the frame that shows it, with the time of day in seconds.
WHEN_SHOWN = """(selector) => new Promise((resolve) => {
  const look = () => document.querySelector(selector) ? resolve(Date.now() / 1000) : requestAnimationFrame(look);
  look();
})"""
TAP = (
    """(unit) => { document.querySelector(`[aria-label^="Confirm ${unit}, 4"]`).click(); return Date.now() / 1000; }"""
)


def main() -> int:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    banners_s, taps_s = [], []
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        home = Path(scratch) / "home"
        server = Server(home, make_tokens(home)).start()
        try:
            stage = Stage(server).arrive_hundreds()
            stage.do("order", kind="evacuation")
            page = Pages(launch(playwright))(stage.url, server.tokens["command"])
            for run in range(1, RUNS + 1):
                page.locator("#board:not(.is-stale) .last time").wait_for()
                tapped_at = page.evaluate(TAP, f"E{run}")
                taps_s.append(page.evaluate(WHEN_SHOWN, f'.is-confirmed[aria-label="E{run}"]') - tapped_at)
                time.sleep(1 + run / RUNS / 2)  # so that freezes fall all through the heartbeat's period
                server.freeze()
                frozen_at = time.time()
                banners_s.append(page.evaluate(WHEN_SHOWN, ".stale") - frozen_at)
                server.thaw()
        finally:
            server.close()
    for name, times_s in (("Freeze to banner", banners_s), ("Tap to stored and drawn", taps_s)):
        print(f"{name}: median {median(times_s):.2f} s, worst {max(times_s):.2f} s, of {RUNS}")
    return int(max(banners_s) > BANNER_TARGET_S)


if __name__ == "__main__":
    sys.exit(main())

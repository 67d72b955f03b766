"""How long a member's history takes among many invented incidents, and what a live board feels meanwhile.

Run: python -m benchmarks.history [INCIDENTS]
It exits 1 if the history is wrong, is slow once read, or holds up a tap.
"""

import html
import os
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from tests.support.server import Server, make_tokens

COMPANIES, ATTENDING, CREW = 18, 6, 4
STINT_S = 600
SLOWEST_PAGE_S, SLOWEST_TAP_S = 1.0, 0.25
MEMBERS = "/records/members/"


def fire(first_company: int) -> list[Any]:
    """Each company goes in twice, past a portal, and answers two PARs."""
    from accountability.core.entry import Entry
    from accountability.core.events import TagPlaced
    from accountability.scene import Scene
    from policies.loader import load_policy

    scene = Scene()
    entries = [scene.open("House fire", "12 Elm Street", load_policy("general"), "Bench")]
    companies = range(first_company, first_company + ATTENDING)
    crews = {f"E{c + 1}": {n: f"epc:{n:024x}" for n in range(c * CREW + 1, (c + 1) * CREW + 1)} for c in companies}

    def do(t: float, **command: object) -> None:
        entries.extend(scene.command(command, t, "Bench"))

    def heard(t: float, place: Any) -> None:
        for tag in (tag for crew in crews.values() for tag in crew.values()):
            placed = TagPlaced(tag, place, t, t, "Side A", "portal", "invented", "passage")
            entries.append(Entry(scene.seq + 1, t, "Parboard", placed))
            scene.load(entries[-1])

    for unit, crew in crews.items():
        members = [{"id": str(n), "name": f"Member {n}", "tags": [tag]} for n, tag in crew.items()]
        do(1, do="arrive", unit=unit, members=members)
    for start in (60, 1800):
        for unit in crews:
            do(start, do="assign", unit=unit, division="Division 1", task="Fire attack", fresh_air=True)
        for after_s, place in ((10, "door"), (12, "inside"), (STINT_S - 2, "door"), (STINT_S, "outside")):
            heard(start + after_s, place)
        do(start + 700, do="par")
        for unit in crews:
            do(start + 710, do="assign", unit=unit, division="Rehab", task="Rest", count=CREW)
        do(start + 720, do="complete")
    do(3600, do="close")
    return entries


def invent(count: int) -> None:
    from django.db import connection, transaction

    from accountability.storage.journal import clock, store

    fires = [fire(first) for first in range(0, COMPANIES, ATTENDING)]
    with transaction.atomic():
        for number in range(count):
            first, *rest = fires[number % len(fires)]
            store.append(store.start(first, "House fire", "12 Elm Street", "general", clock.now()), rest, 0, True)
    connection.close()
    print(f"{count} incidents of {ATTENDING * CREW} members and {len(fires[0])} entries")


def taps_during(server: Server, incident: int, work: Callable[[], object]) -> tuple[float, list[float]]:
    """How long the work took, and each tap that was made meanwhile."""
    began, taps = time.monotonic(), []
    with ThreadPoolExecutor(1) as pool:
        working = pool.submit(work)
        while not working.done():
            sent = time.monotonic()
            server.command(incident, "note", text="Tap")
            taps.append(time.monotonic() - sent)
            time.sleep(0.1)
        working.result()
    return time.monotonic() - began, taps


def measure(server: Server, count: int) -> bool:
    def fetch(path: str) -> str:
        deadline = time.monotonic() + 1800
        while (response := server.get(MEMBERS + path)).status_code == 503 and time.monotonic() < deadline:
            time.sleep(1)
        return str(response.raise_for_status().text)

    incident, quick = server.open_incident(), True
    for name, work in (("nothing else", lambda: time.sleep(10)), ("the first reading", lambda: fetch(""))):
        took_s, taps = taps_during(server, incident, work)
        median_s, p99_s = statistics.median(taps), statistics.quantiles(taps, n=100, method="inclusive")[-1]
        print(f"Taps during {name} ({took_s:.0f} s): median {median_s * 1000:.0f} ms, p99 {p99_s * 1000:.0f} ms")
        quick &= p99_s < SLOWEST_TAP_S
    who = html.unescape(re.findall(r'history(\?[^"]+)"', fetch("?q=1"))[0])
    for path in ("", f"history{who}", f"history.csv{who}", f"history.pdf{who}"):
        began = time.monotonic()
        fetch(path)
        took_s = time.monotonic() - began
        print(f"{path.partition('?')[0] or 'everyone':14}{took_s:6.2f} s")
        quick &= took_s < SLOWEST_PAGE_S or "pdf" in path
    rows = fetch(f"history.csv{who}").count(f",{2 * STINT_S / 60},0.0,assignment tag,2,")
    print(f"That member has {rows} incidents")
    return quick and rows == len(range(0, count, COMPANIES // ATTENDING))


def main() -> int:
    from accountability.storage.home import open_home

    count = int(sys.argv[1]) if sys.argv[1:] else 2000
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, "home")
        os.environ["PARBOARD_HOME"] = str(home)
        os.environ.pop("DATABASE_URL", None)
        open_home()
        invent(count)
        server: Any = Server(home, make_tokens(home))
        try:
            return 0 if measure(server.start(), count) else 1
        finally:
            server.close()


if __name__ == "__main__":
    sys.exit(main())

"""How long the record of a very large invented incident takes to open, print and replay.

Run: python benchmarks/records.py
"""

import os
import tempfile
import time
from typing import Any

UNITS, CREW, HOURS = 100, 4, 4
PAR_EVERY_S = 1200


def invent() -> Any:
    """Every crew goes in and comes out between one routine PAR and the next."""
    from django.db import transaction

    from accountability.core.entry import Entry
    from accountability.core.events import TagPlaced
    from accountability.scene import Scene
    from accountability.storage.journal import clock, store
    from policies.loader import load_policy

    scene = Scene()
    first = scene.open("Mill fire", "1 Mill Road", load_policy("general"), "Bench")
    tags = [f"epc:{number:024x}" for number in range(UNITS * CREW)]
    entries: list[Entry] = []

    def do(t: float, **command: object) -> None:
        entries.extend(scene.command(command, t, "Bench"))

    for unit in range(UNITS):
        crew = [{"id": str(n), "name": f"Member {n}", "tags": [tags[n]]} for n in range(unit * CREW, (unit + 1) * CREW)]
        do(1, do="arrive", unit=f"E{unit + 1}", members=crew)
    for start in range(0, HOURS * 3600, PAR_EVERY_S):
        for step, place in enumerate(("door", "inside", "door", "outside"), 1):
            for number, tag in enumerate(tags):
                t = start + step * 200 + number / 4
                heard = TagPlaced(tag, place, t, t, "Side A", "portal", "invented")  # type: ignore[arg-type]
                entries.append(Entry(scene.seq + 1, t, "Parboard", heard))
                scene.load(entries[-1])
        do(start + 1000, do="par")
        for unit in range(UNITS):
            do(start + 1001 + unit, do="report", unit=f"E{unit + 1}", count=CREW)
        do(start + 1150, do="complete")
    do(HOURS * 3600, do="close")
    with transaction.atomic():
        incident = store.start(first, "Mill fire", "1 Mill Road", "general", clock.now())
        store.append(incident, entries, 0, closing=True)
    return incident


def main() -> None:
    from accountability.storage.home import open_home

    open_home()
    from django.test import Client

    from accountability.access.roles import Role
    from accountability.access.tokens import create_token

    incident = invent()
    client = Client(headers={"Authorization": f"Bearer {create_token('Bench', Role.VIEWER)[1]}"})
    print(f"{UNITS * CREW} members, {HOURS} hours, {incident.seq} entries; processor seconds")
    for path in ("", "par-report.pdf", "ics-214.pdf", "pars.csv", "replay?t=7200", "replay?t=7260", "replay?t=7140"):
        began = time.process_time()
        response = client.get(f"/records/{incident.id}/{path}")
        assert response.status_code == 200, response.status_code
        print(f"{path or 'page':16}{time.process_time() - began:6.2f} s {len(response.content) / 1e6:6.2f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["PARBOARD_HOME"] = home
        os.environ.pop("DATABASE_URL", None)
        main()

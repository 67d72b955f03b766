"""Enter three invented fires by touch in Chromium, check the board after each message, and price the time looking down.

usage: python -m benchmarks.touches [FIRE ...] [--pictures FOLDER] [--each]

A touch costs 1.5 s, a scroll 1 s and a character 0.5 s. The fires run as fast as the browser will go, so no timed
alert arises. The officer makes no slip, and knows the board.
"""

import argparse
import csv
import os
import sys
import tempfile
from collections import Counter
from contextlib import closing
from itertools import count
from pathlib import Path
from types import ModuleType

import django
from playwright.sync_api import sync_playwright

from benchmarks.touches import high_rise, house, volunteer_night
from benchmarks.touches.officer import COSTS_S, Officer, seconds_for
from tests.support.browser import Pages, launch
from tests.support.server import Server, make_tokens
from tests.support.stage import CREWS, names

FIRES = {"house": house, "volunteer-night": volunteer_night, "high-rise": high_rise}
RANKS = ["Captain", "Engineer", "Firefighter", "Firefighter"]


def set_up_department(server: Server, fire: ModuleType) -> None:
    words = [name.split() for name in names(*CREWS)]
    people = (f"{words[n % len(words)][0]} {words[n // len(words) - n % len(words)][1]}" for n in count())
    rows = [["ID", "Name", "Rank", "Company", "Qualification"]]
    for unit, size in fire.COMPANIES.items():
        ranks = ["Battalion Chief"] if size == 1 else RANKS[:size]
        rows += [[f"{unit}-{seat}", next(people), rank, unit, "interior"] for seat, rank in enumerate(ranks, 1)]
    rows += [[name, name, "Chief" if name == "Marsh" else "Firefighter", "", able] for name, able in fire.VOLUNTEERS]
    path = server.home.with_name("roster.csv")
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    imported = server.cli("roster", "import", path)
    assert imported.returncode == 0, imported.stderr
    empty_rigs = [("", unit) for unit, size in fire.COMPANIES.items() if not size]
    for agency, unit in [*empty_rigs, *fire.MUTUAL_AID]:
        server.post("/api/v1/roster/companies", {"unit": unit, "agency": agency}).raise_for_status()


def describe(spent: Counter[str]) -> str:
    return f"{seconds_for(spent):g} s: " + ", ".join(f"{spent[kind]} {kind}" for kind in COSTS_S)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("fires", nargs="*", metavar="FIRE", help=", ".join(FIRES))
    parser.add_argument("--pictures", type=Path, help="save the screen after each message here")
    parser.add_argument("--each", action="store_true", help="print what each message cost")
    arguments = parser.parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    missed = False
    for name in arguments.fires or FIRES:
        with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
            home, fire, pages = Path(scratch) / "home", FIRES[name], Pages(launch(playwright))
            with closing(Server(home, make_tokens(home)).start()) as server:
                set_up_department(server, fire)
                officer = Officer(
                    pages(server.url, server.tokens["command"], has_touch=True), server, arguments.pictures
                )
                pages.allow("status of 409")
                try:
                    fire.enter(officer)
                finally:
                    faults = pages.close()
                    print(*faults, sep="\n", end="", file=sys.stderr)
        for message, spent in officer.costs.items() if arguments.each else ():
            print(f"  {message} {describe(spent)}")
        total = sum(officer.costs.values(), Counter())
        print(f"{name}: {describe(total)}; the target is {fire.TARGET_S} s")
        missed |= bool(faults) or seconds_for(total) > fire.TARGET_S
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

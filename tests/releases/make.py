"""Stores this release's home and node as a fixture: `python -m tests.releases.make`. It takes about a minute.

Run it once, just before a release. A released fixture is never made again: it stands for what departments have.
"""

import asyncio
import json
import os
import shutil
import sqlite3
import sys
from contextlib import closing, suppress
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from accountability import cli
from accountability.practice.simulation import scenarios
from accountability.practice.simulation.world import World
from accountability.storage.home import DATABASE, SECRET_KEY, open_home
from accountability.tracking.trace import Mark, Reading
from accountability.tracking.walk import calibrate
from scanners.collector import Collector
from scanners.link import Link
from scanners.parcel import Parcel
from scanners.spool import Spool
from scanners.uplink import Uplink
from tests.releases.survey import KEEP_SIGHTINGS, PASSWORD, TOKENS, survey
from tests.support.server import Server, until

ROSTER = """ID,Name,Rank,Company,Tag
0101,Zoë Invented,Captain,Engine 1,c0:00:00:00:00:01
0102,Ben Madeup,Firefighter,Engine 1,c0:00:00:00:00:02
0103,Cy Notag,Engineer,Engine 1,
0201,Di Fictional,Battalion Chief,BC 1,
"""
ZOE, BEN = "mac:c0:00:00:00:00:01", "mac:c0:00:00:00:00:02"
HEARD = {"inside": (-48, -90), "outside": (-90, -48)}
NODE = f"""version = 1
server = "http://127.0.0.1:8000"
token = "{TOKENS["node"]}"
spool = "spool.db"

[[receiver]]
id = "a-in"
kind = "ble"
adapter = "hci0"

[[receiver]]
id = "a-out"
kind = "ble"
adapter = "00:1A:7D:DA:71:13"
"""


def main():
    target = Path(__file__).parent / version("parboard")
    if target.exists() and sys.argv[1:] != ["--replace"]:
        sys.exit(f"{target} exists. If this version has not been released yet, add --replace.")
    with TemporaryDirectory() as scratch:
        home, made = Path(scratch, "home"), Path(scratch, "made")
        (made / "node").mkdir(parents=True)
        (made / "node" / "node.toml").write_text(NODE)
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        os.environ.update(PARBOARD_HOME=str(home), PARBOARD_TIME_ZONE="America/Chicago")
        Path(scratch, "roster.csv").write_text(ROSTER, encoding="utf-8")
        assert cli.main(["roster", "import", f"{scratch}/roster.csv"]) == cli.main(["policy", "new", "riverside"]) == 0
        stock_the_station()
        server = Server(home, TOKENS, env=KEEP_SIGHTINGS)
        try:
            expected = asyncio.run(fight_fires(server.start(), made / "node" / "spool.db"))
        finally:
            server.close()
        expected["spooled"] = as_after_a_reboot(made / "node" / "spool.db")
        (made / "expected.json").write_text(json.dumps(expected, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
        pack(home, made / "home.zip")
        for lock in made.rglob("*.lock"):
            lock.unlink()
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(made, target)
    print(target)


def stock_the_station():
    open_home()
    from accountability.access.accounts import create_account
    from accountability.access.digests import digest_of
    from accountability.access.models import Token
    from accountability.access.roles import Role
    from accountability.setup.kits.editing import save_kit
    from accountability.setup.kits.models import Kit
    from accountability.setup.webhooks.models import Endpoint

    create_account("Chief", Role.ADMINISTRATOR, PASSWORD)
    for role in Role:
        Token.objects.create(name=role.label, role=role, digest=digest_of(TOKENS[role]))
    Token.objects.create(
        name="Lost", role=Role.COMMAND, digest=digest_of(TOKENS["revoked"]), revoked_at=datetime.now(UTC)
    )
    Endpoint.objects.create(name="Dispatch", url="http://127.0.0.1:9/", secret="whsec_", paused=True)
    kit = Kit()
    save_kit(kit, "Battalion 1", True, [("a-in", "inside", "Side A"), ("a-out", "outside", "Side A")])
    walk = {"post": "Side A", "inside": "a-in", "outside": "a-out", "tag": ZOE, "by": "Chief", "started_clock": 0}
    kit.walks.create(**walk, state="passed", calibration=simulated_calibration())


def simulated_calibration():
    world = World(scenarios.HOUSE, seed=1)
    for side, point in zip(("inside", "outside"), scenarios.HOUSE.portal(scenarios.DOOR), strict=True):
        world.add_receiver(side, point)
    walker = world.add_person(scenarios.walk_test(scenarios.Stage(Random(1), 5))[0])
    readings = [Reading(heard.at, ZOE, heard.receiver, heard.rssi_dbm) for heard in world.step(walker.free_at)]
    truth = []
    for reading in readings:
        place = "inside" if scenarios.HOUSE.contains(walker.feet(reading.t)) else "outside"
        if not truth or truth[-1].place != place:
            truth.append(Mark(reading.t, ZOE, place))
    return calibrate(readings, [*truth, Mark(walker.free_at, ZOE, "end")]).calibration.to_json()


async def fight_fires(server, spool):
    """A real uplink runs throughout, and goes on after the server has stopped, which fills its spool."""
    collector, places = Collector({"a-in": "ble", "a-out": "ble"}), {}
    uplink = asyncio.create_task(Uplink(collector, Link(server.url, TOKENS["node"]), spool).run())
    script = asyncio.create_task(asyncio.to_thread(command, server, places))
    ticks_left = 10
    while ticks_left := ticks_left - script.done():
        for index, receiver in enumerate(("a-in", "a-out")):
            for tag, place in list(places.items()):
                collector.hear(receiver, tag, HEARD[place][index])
            collector.vouch(receiver)
        await asyncio.sleep(0.2)
    uplink.cancel()
    with suppress(asyncio.CancelledError):
        await uplink
    return script.result()


def command(server, places):
    def move(place, *tags):
        places.update(dict.fromkeys(tags, place))
        ids = {f"010{tag[-1]}" for tag in tags}
        until(lambda: {_by_tag(m) for m in server.board(incident)["members"] if m["id"] in ids} == {place}, place)

    def is_seen():
        return any(member["status"] == "seen" for member in server.board(incident)["members"])

    for name in ("Closed fire", "Open fire"):
        incident = server.open_incident(name, "1 Invented Street", "riverside")
        server.post(f"/api/v1/incidents/{incident}/kit", {"kit": 1}).raise_for_status()
        server.command(incident, "arrive", unit="E1")
        server.command(incident, "pump", unit="E1")
        server.command(incident, "assign", unit="E1", division="Division 2", zone="hazard", task="Search", since_s=120)
        neighbours = [
            {"do": "arrive", "unit": "E1", "agency": "Oakvale", "count": 2},
            {"do": "assign", "unit": "*", "division": "Lobby", "zone": "indoors"},
        ]
        server.command(incident, "together", commands=neighbours)
        slip = server.command(incident, "assign", unit="Oakvale E1", division="Rehab", zone="outside", count=2)
        server.command(incident, "undo", entry=slip["seq"])
        move("inside", ZOE, BEN)
        server.command(incident, "order", kind="evacuation")
        move("outside", ZOE)
        until(is_seen, "the PAR to fill")  # a member left waiting would be overdue when the fixture is opened
        server.command(incident, "confirm", member="0103")
        server.command(incident, "report", unit="Oakvale E1", count=2, zone="outside", position="Side C")
        server.command(incident, "mayday", member="0102")
        if name == "Closed fire":
            move("outside", BEN)
            server.command(incident, "resolve_mayday", member="0102", outcome="Walked out", out=True)
            server.command(incident, "report", unit="E1", count=3, zone="outside")
            server.command(incident, "complete")
            server.command(incident, "close")
    del places[ZOE]
    expected = survey(server)
    server.stop()
    return expected


def _by_tag(member):
    return None if member["rests_on"] == "assignment" else member["place"]


def as_after_a_reboot(path):
    """Takes this machine's boot id out of the spool, and gives the batches that it holds."""
    with closing(Spool(path)) as spool:
        parcels = []
        while parcel := spool.after(parcels[-1].spool_id if parcels else 0):
            parcels.append(parcel)
    path.unlink()
    with closing(Spool(path)) as spool:
        for parcel in parcels:
            spool.put(Parcel("an earlier boot", parcel.batch))
    return [[parcel.batch["boot"], parcel.batch["seq"]] for parcel in parcels]


def pack(home, target):
    """A backup without the secret key, as if it had been on a shelf for a year. Unzipped, it is a home."""
    from django.db import connection

    from accountability.copies.backup.backup_cli import back_up

    connection.close()
    with closing(sqlite3.connect(home / DATABASE)) as database:
        database.executescript("UPDATE live_clockmark SET boot = '', wall = wall - 365 * 86400; VACUUM")
    (home / SECRET_KEY).unlink()
    back_up(str(target)).chmod(0o644)


if __name__ == "__main__":
    main()

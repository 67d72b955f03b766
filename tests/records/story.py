"""Invented incidents, run through the real scene and stored in the real journal on a chosen day."""

from datetime import UTC, datetime, timedelta
from unittest.mock import patch

from django.db import transaction
from django.test import override_settings

from accountability.core import events
from accountability.core.entry import Entry
from accountability.scene import Scene
from accountability.storage.journal import clock, store
from policies.loader import load_policy

EVENING = datetime(2026, 3, 15, 4, 55, tzinfo=UTC)  # 23:55 on the 14th in Chicago
ADVERT_S, HEARTBEAT_S = 0.25, 1
E1 = {"101": "Nguyễn Thị Phượng", "102": "Łukasz Żółć", "103": "Işıl Çağdaş", "007": "Ọ̀ṣun Adébáyọ̀"}
L2 = {"201": "Seán Ó Briain", "202": "王 Wang"}
SPOTS = {"in": {"a-in": -48, "a-out": -78}, "sill": {"a-in": -60, "a-out": -60}, "out": {"a-in": -78, "a-out": -48}}


def tag(member):
    return f"eddystone:{'ab' * 10}:{int(member):012}"


class Story:
    def __init__(
        self, policy="general", name="House fire", address="12 Elm Street", at=EVENING, zone="America/Chicago",
        format=events.JOURNAL_FORMAT,
    ):  # fmt: skip
        self.scene, self.t, self.opened_at = Scene(), 0.0, at
        self.spots, self.deaf = {}, set()
        first = Entry(1, 0.0, "Dana", events.Opened(name, address, load_policy(policy), format))
        self.scene.load(first)
        with override_settings(TIME_ZONE=zone), self._wall_clock(), transaction.atomic():
            self.incident = store.start(first, name, address, policy, clock.now())

    def _wall_clock(self):
        return patch("django.utils.timezone.now", return_value=self.opened_at + timedelta(seconds=self.t))

    def store(self, entries):
        if entries:
            with self._wall_clock(), transaction.atomic():
                store.append(self.incident, entries, self.t, isinstance(entries[-1].event, events.Closed))

    def until(self, t):
        while self.t < t:
            step_s = ADVERT_S if self.spots else HEARTBEAT_S if self.scene.receivers else t
            since, self.t = self.t, min(t, self.t + step_s)
            for member, spot in self.spots.items():
                for receiver, rssi_dbm in SPOTS[spot].items():
                    if receiver not in self.deaf:
                        self.scene.hear(receiver, tag(member), rssi_dbm, self.t)
            for receiver in self.scene.receivers:
                self.scene.cover(receiver, since, self.t, receiver not in self.deaf)
            self.store(self.scene.advance(self.t))

    def do(self, t, do, /, **fields):
        """Gives the command's entry number."""
        self.until(t)
        entries = self.scene.command({"do": do, **fields}, t, "Dana")
        self.store(entries)
        return entries[0].seq

    def record(self, t, event):
        """An entry that no command of today's would make."""
        self.until(t)
        entry = Entry(self.scene.seq + 1, t, "Parboard", event, format=self.scene.incident.format)
        self.scene.load(entry)
        self.store([entry])

    def untagged(self, t, unit, crew, driver=None, **fields):
        members = [
            {"id": id, "name": name, "role": "driver" if id == driver else "firefighter"} for id, name in crew.items()
        ]
        self.do(t, "arrive", unit=unit, members=members, **fields)

    def arrive(self, t, unit, crew, **fields):
        members = [{"id": id, "name": name, "tags": [tag(id)]} for id, name in crew.items()]
        members[0]["role"] = "officer"
        self.do(t, "arrive", unit=unit, members=members, **fields)

    def walk(self, t, start, end, *members):
        """Through the door at Side A, crossing the sill 7 s after `t`, and then out of earshot."""
        for after_s, spot in ((0, start), (6, "sill"), (8, end)):
            self.until(t + after_s)
            self.spots = dict.fromkeys(members, spot)
        self.until(t + 20)
        self.spots = {}


def house_fire():
    """A withdrawal that becomes an evacuation, a mayday for 103, a mistaken tap and a dead receiver, over midnight."""
    story = Story("carroll-4-1-4")
    story.do(1, "receiver", id="a-in", role="inside", post="Side A")
    story.do(1, "receiver", id="a-out", role="outside", post="Side A")
    story.arrive(5, "E1", E1)
    story.arrive(8, "L2", L2, agency="Riverton")
    story.do(9, "arrive", unit="BC1", members=[{"id": "901", "name": "=SUM(A1) <b>Chief</b> {nb}", "role": "chief"}])
    story.do(10, "assign", unit="E1", division="Division 2", task="Fire attack")
    story.do(12, "assign", unit="L2", division="Side A", task="RIT", rescue=True)
    story.walk(20, "out", "in", *E1)
    story.until(100)
    story.deaf = {"a-out"}
    story.until(130)
    story.deaf = set()
    story.do(180, "order", kind="withdrawal", divisions=["Division 2"], report_to="Division 1")
    story.do(195, "hazard", text="Floor is spongy at the top of the stairs", reporter="E1")
    story.do(200, "order", kind="evacuation", at_risk=["Division 2"])
    story.do(204, "tick", step="order-2/announce")
    story.do(207, "undo", entry=story.do(206, "tick", step="order-2/horn"))
    story.walk(210, "in", "out", "101", "102", "007")
    story.do(232, "unit_outside", unit="E1", position="Side A")
    story.do(235, "report", unit="E1", count=3, position="Side A", status="One short")
    story.do(240, "report", unit="L2", count=2, position="Side A", status="Ready")
    story.do(245, "check_in", member="901")
    story.do(250, "confirm", member="101")
    story.do(262, "undo", entry=story.do(260, "confirm", member="103"))
    story.do(325, "mayday", member="103")
    mayday = story.scene.board(325)["maydays"][0]["id"]
    story.do(330, "update_mayday", mayday=mayday, details={"Resources needed": "Air and a saw"})
    story.do(332, "deploy_rit", mayday=mayday, unit="L2")
    story.do(335, "close_par", reason="Rescue under way")
    story.walk(336, "out", "in", *L2)
    story.walk(400, "in", "out", "103", *L2)
    story.do(425, "resolve_mayday", member="103", outcome="Brought out on side A, conscious")
    story.do(430, "par")
    for t, unit, count in ((440, "E1", 4), (444, "L2", 2), (448, "BC1", 1)):
        story.do(t, "report", unit=unit, count=count)
    story.do(450, "complete")
    story.do(470, "allow_reentry", mode="Defensive", plan="Exterior streams only")
    story.do(480, "release", unit="L2")
    story.do(500, "close")
    return story.incident

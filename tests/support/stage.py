"""A house fire on a live server, for the board's tests and screenshots. Every name is invented."""

import threading
import time
from contextlib import suppress

import httpx
import pytest

from tests.support.server import until

CREWS = {
    "E1": ("Division 1", "Fire attack", ["Imani Vasquez", "Tomás Brennan", "Wen Adeyemi", "Ruth Kowalczyk"]),
    "L2": ("Division 2", "Search", ["Marguerite Sato", "Dana Whitfield", "Priya Halloran", "Björn Achebe"]),
    "E3": ("Division 2", "Backup", ["Declan Oyelaran", "Noor Lindqvist", "Caleb D'Amato", "June Okafor"]),
    "R1": ("Side A", "RIT", ["Owen Takeda", "Sofia Marchetti", "Eli Tran", "Greta Mbeki"]),
    "E4": ("Side C", "Water supply", ["Hugo Ferreira", "Amara Quinn", "Leo Stavros"]),
    "BC1": ("Side A", "Command", ["Lucía Fairbanks", "Otis Nakamura"]),
}
ROLES = {"Lucía Fairbanks": "chief", "Otis Nakamura": "safety_officer"}
RECEIVERS = {
    "a-in": ("inside", "Side A"),
    "a-out": ("outside", "Side A"),
    "c-in": ("inside", "Side C"),
    "c-out": ("outside", "Side C"),
    "post": ("command_post", "Command post"),
}
# What each receiver hears of a tag at each spot, in dBm.
SPOTS = {
    "inside": {"a-in": -55, "a-out": -82},
    "outside": {"a-in": -82, "a-out": -55},
    "door": {"a-in": -56, "a-out": -56},
    "post": {"post": -45},
    "far from C": {"c-in": -90},
    "silent": {},
}
BATCH_S = 0.25
PLACES = ["Division 1", "Division 2", "Staging", "Basement", "Roof"]
OUTSIDE = ("Side A", "Side C", "Staging")


def member_id(name):
    """Such as L2/2: the slash is there to be tripped over."""
    return next(f"{unit}/{names.index(name) + 1}" for unit, (_, _, names) in CREWS.items() if name in names)


def zone_of(division):
    return "outside" if division in OUTSIDE else "hazard"


def is_stated(command):
    if command["do"] == "together":
        return all(map(is_stated, command["commands"]))
    if command["do"] == "order":
        return "leave" in command
    if "mode" in command:
        return "defensive" in command
    if command["do"] == "resolve_mayday":
        return "out" in command or "false_alarm" in command
    return command["do"] not in ("assign", "report", "division_report") or "zone" in command


def tag_of(name):
    return "altbeacon:" + name.encode().ljust(20).hex()


def names(*units):
    return [name for unit in units for name in CREWS[unit][2]]


class Stage:
    """One incident, with a node that posts what its receivers would hear."""

    def __init__(self, server, policy="general", name="House fire", address="12 Elm Street"):
        self.server = server
        self.id = server.open_incident(name, address, policy)
        self.url = f"{server.url}/incidents/{self.id}/"
        self.spots = {}
        self.working = dict.fromkeys(RECEIVERS, True)
        self._stop = threading.Event()
        self._node = threading.Thread(target=self._post_batches, daemon=True)

    def do(self, command, /, **fields):
        return self.server.command(self.id, command, **fields)

    def assign(self, unit, division, task=None, **fields):
        return self.do(
            "assign", **{"unit": unit, "division": division, "zone": zone_of(division), "task": task, **fields}
        )

    def board(self):
        return self.server.board(self.id)

    def events(self, kind):
        return [entry for entry in self.server.journal(self.id) if entry["event"] == kind]

    def member(self, name):
        return next(member for member in self.board()["members"] if member["name"] == name)

    def arrive(self, *units, assign=True):
        for unit in units or CREWS:
            division, task, crew = CREWS[unit]
            members = [
                {
                    "id": member_id(name),
                    "name": name,
                    "role": ROLES.get(name, "firefighter" if seat else "officer"),
                    "tags": [tag_of(name), *([f"badge:{4000 + seat}"] if name in ROLES else [])],
                }
                for seat, name in enumerate(crew)
            ]
            self.do("arrive", unit=unit, members=members)
            if assign:
                self.assign(unit, division, task)
        return self

    def arrive_hundreds(self, companies=100):
        everyone = [name.split() for name in names(*CREWS)]
        for number in range(companies):
            seats = range(number * 4, number * 4 + 4)
            members = [{"id": str(n), "name": f"{everyone[n % 21][0]} {everyone[n // 21 % 21][1]}"} for n in seats]
            self.do("arrive", unit=f"E{number + 1}", members=members)
            self.assign(f"E{number + 1}", f"Division {number // 10 + 1}", "Search")
        return self

    def third_alarm(self, companies=25):
        """Companies of four all over the fireground, the last few of them mutual aid. Returns their names."""
        everyone = [name.split() for name in names(*CREWS)]
        units = [f"{'EEL'[n % 3]}{n + 11}" for n in range(companies - 3)] + [f"Northfield E3{n}" for n in (1, 2, 3)]
        for number, unit in enumerate(units):
            seats = range(number * 4, number * 4 + 4)
            members = [{"id": str(n), "name": f"{everyone[n % 21][0]} {everyone[n // 21 - n % 21][1]}"} for n in seats]
            self.do("arrive", unit=unit, members=members)
            self.assign(unit, PLACES[number % len(PLACES)], "Search")
        return units

    def receiver(self, name):
        return f"{name}-{self.id}"

    def start_node(self, place=True):
        self._node.start()
        return self.place_receivers() if place else self

    def place_receivers(self):
        for name, (role, post) in RECEIVERS.items():
            self.do("receiver", id=self.receiver(name), role=role, post=post)
        return self

    def walk(self, people, spot):
        """Moves people's tags, and waits for the tracker to agree."""
        self.spots = self.spots | {tag_of(name): spot for name in people}
        wanted = {"post": ("outside", True, None), "outside": ("outside", False, None)}.get(spot, (spot, False, "tag"))

        def arrived():
            members = [member for member in self.board()["members"] if member["name"] in people]
            return all((m["place"], m["at_post"], m["rests_on"]) == wanted and m["heard_at"] for m in members)

        if spot != "silent":
            until(arrived, f"{people} to be placed {spot}")

    def approach(self, people):
        """A crew that has been sent in is heard in the yard, which places it nowhere else."""
        self.spots = self.spots | {tag_of(name): "outside" for name in people}
        until(lambda: all(m["post"] for m in self.board()["members"] if m["name"] in people), f"{people} to be heard")
        return self

    def stop(self):
        self._stop.set()

    def _post_batches(self):
        with httpx.Client(base_url=self.server.url, headers=self.server.headers("node"), trust_env=False) as http:
            seq = 0
            while not self._stop.wait(BATCH_S):
                seq, now = seq + 1, time.monotonic()
                sightings = [
                    [self.receiver(name), tag, rssi_dbm + seq % 3, now - 0.01]
                    for tag, spot in self.spots.items()
                    for name, rssi_dbm in SPOTS[spot].items()
                    if self.working[name]
                ]
                receivers = {self.receiver(name): ok for name, ok in self.working.items()}
                batch = {"boot": f"stage-{self.id}", "seq": seq, "now": now, "receivers": receivers}
                with suppress(httpx.TransportError):  # tests stop the server on purpose
                    http.post("/api/v1/sightings", json={**batch, "sightings": sightings})


@pytest.fixture
def new_stage(shared_server):
    """`new_stage(policy=...)`: an incident on the module's server, or on `server=`."""
    made = []

    def make(server=shared_server, **options):
        made.append(Stage(server, **options))
        return made[-1]

    yield make
    for stage in made:
        stage.stop()


@pytest.fixture
def stage(new_stage):
    return new_stage()


@pytest.fixture
def open_board(open_page):
    """Opens a stage's board, or another of its pages, and waits until it is drawn.

    The test fails if that board sends a command in the old form, or one that does not say which board it saw.
    """
    unstated = []

    def note(request):
        tap = request.url.endswith("/commands") and request.post_data_json
        if tap and not (is_stated(tap) and {"seen", "history"} <= tap.keys()):
            unstated.append(tap)

    def open_it(stage, role="command", page="", **options):
        opened = open_page(stage.url + page, stage.server.tokens[role], **options)
        opened.on("request", note)
        opened.locator(".tally, .visitor").first.wait_for()
        return opened

    yield open_it
    assert unstated == []

"""Random scripts of stated taps, for the property tests. Unlike the taps of a fire, they need make no sense."""

from random import Random
from typing import NamedTuple

from accountability.core.errors import Refused
from accountability.scene import Scene
from policies.loader import load_policy

CREWS = {"E1": ("a", "b", "c"), "L2": ("d", "e"), "R3": ("f", "g")}
TAGS = {id: f"mac:c0:00:00:00:00:0{id}" for id in "abd"}
PLACES = ("Division 1", "Division 2", "Roof", "Lobby", "Side A", "Rehab", "Fill site")
TASKS = ("Primary search", "Fire attack", "RIT", "Standby")
STATUSES = ("All well", "Tired")
OUTCOMES = ("Rescued", "False alarm")
USUAL_ZONES = dict(zip(PLACES, ["hazard"] * 3 + ["indoors", "outside", "outside", "away"], strict=True))
LEVELS_DBM = {"yard": {"in": -89, "out": -55}, "sill": {"in": -61, "out": -61}, "hall": {"in": -55, "out": -89}}
WALKS = {"in": ["yard"] * 4 + ["sill"] + ["hall"] * 5, "out": ["hall"] * 4 + ["sill"] + ["yard"] * 8}
ADVERTS_PER_S = 3


class Step(NamedTuple):
    wait_s: int  # beforehand
    command: dict  # or {"walk": "in" or "out", "member": id}, for a tag that passes the portal


class Player:
    def __init__(self):
        self.scene, self.t = Scene(), 0.0
        self.scene.open("Script", "1 Example Lane", load_policy("general"), "Officer")
        for id, role in (("in", "inside"), ("out", "outside")):
            self.tap({"do": "receiver", "id": id, "role": role, "post": "Front door"})
        for unit, ids in CREWS.items():
            self.tap({"do": "arrive", "unit": unit, "members": [_member(id) for id in ids]})

    @property
    def board(self):
        return self.scene.board(self.t)

    def stamped(self, command, sender="Officer"):
        """As a tablet that shows the board as it stands would send it."""
        board = self.board
        return {"seen": board["seq"], "history": board["history"], "made_at": self.t, "sender": sender, **command}

    def tap(self, command, by="Officer"):
        """Gives the tap's entry, or None if it is refused."""
        try:
            made = self.scene.command(command if "seen" in command else self.stamped(command, by), self.t, by)
        except Refused as why:
            self.refusal = str(why)
            return None
        self.scene.advance(self.t)
        return made[0].seq

    def wait(self, seconds):
        for id in ("in", "out"):
            self.scene.cover(id, self.t, self.t + seconds, True, proven=True)
        self.t += seconds
        self.scene.advance(self.t)

    def play(self, step):
        """Gives something true unless the step was refused."""
        self.wait(step.wait_s)
        if "walk" not in step.command:
            return self.tap(step.command)
        for spot in WALKS[step.command["walk"]]:
            self.hear(step.command["member"], LEVELS_DBM[spot], seconds=1)
        return True

    def hear(self, member, levels_dbm, seconds):
        for _ in range(seconds):
            for advert in range(1, ADVERTS_PER_S + 1):
                for id, level_dbm in levels_dbm.items():
                    self.scene.hear(id, TAGS[member], level_dbm, self.t + advert / ADVERTS_PER_S)
            self.wait(1)


def _member(id):
    return {"id": id, "name": f"Member {id}", "tags": [TAGS[id]] if id in TAGS else []}


def script(seed, length):
    """Steps that are all taken when they are played in order."""
    random, player, steps = Random(seed), Player(), []
    weights = list(KINDS.values())
    while len(steps) < length:
        (kind,) = random.choices(list(KINDS), weights)
        if not (board := player.board)["units"]:
            break
        command, began_at = kind(random, board), player.t
        wait_s = random.choice([1, 1, 5, 5, 20, 45, 130])
        if command is None:
            continue
        if player.play(Step(wait_s, command)):
            steps.append(Step(wait_s, command))
        else:
            steps.append(Step(round(player.t - began_at), {"do": "note", "text": "A tap was refused"}))
    return steps


def _crew(random, board):
    unit = random.choice(board["units"])
    if len(unit["members"]) > 1 and random.random() < 0.2:
        some = random.sample(unit["members"], len(unit["members"]) - 1)
        return {"unit": unit["unit"], "members": some}, len(some)
    return {"unit": unit["unit"]}, len(unit["members"])


def _anyone(random, board):
    return random.choice(board["members"])["id"]


def _count(random, size):
    return size - (random.random() < 0.2)


def _where(random, places=PLACES):
    place = random.choice(places)
    return place, USUAL_ZONES[place] if random.random() < 0.85 else random.choice(["hazard", "indoors", "outside"])


def _in_use(board):
    return sorted({row["division"] for row in board["members"] if row["division"] in PLACES})


def assign(random, board):
    (crew, size), (division, zone) = _crew(random, board), _where(random)
    command = {"do": "assign", **crew, "division": division, "zone": zone, "task": random.choice(TASKS)}
    if zone != "hazard" and random.random() < 0.6:
        command["count"] = _count(random, size)
    if zone != "hazard" and division == "Rehab":
        command["rest"] = True
    if command["task"] == "RIT":
        command["rescue"] = True
    if random.random() < 0.1:
        command["since_s"] = 300
    return command


def report(random, board):
    (crew, size), (position, zone) = _crew(random, board), _where(random, PLACES[:-1])
    command = {"do": "report", **crew, "count": _count(random, size), "zone": zone}
    extras = {"position": position, "status": random.choice(STATUSES)}
    command |= {field: value for field, value in extras.items() if random.random() < 0.5}
    return command | ({"trouble": True} if random.random() < 0.1 else {})


def division_report(random, board):
    if divisions := _in_use(board):
        division, zone = _where(random, divisions)
        size = sum(row["division"] == division for row in board["members"])
        zone = "outside" if zone == "away" else zone
        return {"do": "division_report", "division": division, "zone": zone, "count": _count(random, size)}


def by_name(random, board):
    do = random.choice(["confirm", "confirm", "check_in", "missing", "mayday", "mayday", "transport", "place"])
    place = {"place": random.choice(["inside", "outside"])} if do == "place" else {}
    return {"do": do, "member": _anyone(random, board), **place}


def change_company(random, board):
    unit, id = random.choice(board["units"])["unit"], random.choice("hij")
    if random.random() < 0.6:
        return {"do": "move", "member": _anyone(random, board), "unit": unit}
    return {"do": "arrive", "unit": unit, "members": [_member(id)]}


def release(random, board):
    unit = random.choice(board["units"])
    count = {"count": _count(random, len(unit["members"]))} if random.random() < 0.7 else {}
    return {"do": "release", "unit": unit["unit"], **count}


def air(random, board):
    gauge = {"do": "air", "pressure_psi": random.choice([1800, 3500])}
    return random.choice([gauge, {"do": "cylinder"}]) | _crew(random, board)[0]


def lose_a_tag(random, board):
    id = random.choice(list(TAGS))
    return {"do": "tag_lost", "member": id, "tag": TAGS[id]}


def answer_a_mayday(random, board):
    if board["maydays"]:
        id, unit = random.choice(board["maydays"])["member"], random.choice(board["units"])["unit"]
        how = random.choice([{"out": True}, {"out": True}, {"out": False}, {"false_alarm": True}])
        end = {"do": "resolve_mayday", "member": id, "outcome": random.choice(OUTCOMES), **how}
        update = {"do": "update_mayday", "mayday": id, "division": random.choice(PLACES[:3])}
        deploy = {"do": "deploy_rit", "mayday": id, "unit": unit}
        return random.choice([end, end, update, deploy, deploy, {"do": "recall_rit", "unit": unit}])


def give_an_order(random, board):
    choices = [{"do": "order", "kind": "evacuation"}, {"do": "par"}]
    if divisions := _in_use(board):
        scope = {"divisions": [random.choice(divisions)]}
        to = {"report_to": random.choice(PLACES), "leave": random.random() < 0.5}
        choices += [{"do": "order", "kind": "withdrawal", **scope, **to}, {"do": "par", **scope}]
    return random.choice(choices)


def end_something(random, board):
    if board["par"] and board["par"]["state"] in ("open", "filled"):
        return {"do": "close_par", "reason": "No time"} if board["par"]["blocked"] else {"do": "complete"}
    return {"do": "allow_reentry"} if board["order"] else None


def two_at_once(random, board):
    return {"do": "together", "commands": [random.choice([assign, air, report])(random, board) for _ in range(2)]}


def walk(random, board):
    return {"walk": random.choice(list(WALKS)), "member": random.choice(list(TAGS))}


KINDS = {  # each with its weight
    assign: 10,
    report: 7,
    by_name: 6,
    walk: 4,
    answer_a_mayday: 4,
    give_an_order: 3,
    change_company: 3,
    end_something: 2,
    air: 2,
    two_at_once: 2,
    release: 1,
    division_report: 1,
    lose_a_tag: 0.3,
}

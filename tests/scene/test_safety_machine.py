"""The safety rules, over random commands, movements, late batches and restarts.

The machine keeps its own account of where people really were and what was really said, and holds the board to it.
"""

import json

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from accountability.core.errors import Refused
from policies.loader import list_policies
from tests.support.ground import RECEIVERS, SPOTS, Ground, person, tag

CREWS = {"E1": ["a", "b"], "L2": ["c"], "BC1": ["d"]}
NAMES = ["a", "b", "c", "d", "x"]  # nobody checks x in
OUTDOORS = {"lawn", "back lawn", "post"}
INDOORS = {"hall", "kitchen"}
# All that silence may change: a loud tag's word lapses, and the member is where they were before it.
LAPSES = {("outside", was, sent) for was in ("inside", "door") for sent in ("Division 1", "Division 2", "Search")}
NOTICED_S = 9  # the longest that the tracker may take over a clear signal

members = st.sampled_from(["a", "b", "c", "d", tag("x")])
units = st.sampled_from(list(CREWS))
division = st.sampled_from(["Division 1", "Division 2", "Side A"])
divisions = st.none() | st.lists(division, min_size=1, max_size=2)


def command(do, **fields):
    return st.fixed_dictionaries({"do": st.just(do), **fields})


orders = st.one_of(
    command("order", kind=st.just("evacuation")),
    command("order", kind=st.just("withdrawal"), divisions=divisions, report_to=division),
    command("par", divisions=divisions),
)
endings = st.one_of(
    command("complete"),
    command("close_par", reason=st.just("Why")),
    command("allow_reentry", mode=st.just("Defensive")),
    command("release", unit=units),
)
words = st.one_of(
    command("report", unit=units, count=st.integers(1, 2)),
    command("report", unit=units, count=st.integers(1, 2), position=division),
    command("division_report", division=division, count=st.integers(1, 3)),
    *(command(do, member=members) for do in ("confirm", "check_in", "missing", "mayday")),
    command("resolve_mayday", member=members, outcome=st.sampled_from(["Found", "Rescued", "False alarm"])),
    command("place", member=members, place=st.sampled_from(["inside", "door", "outside", "unknown"])),
)
changes = st.one_of(
    command("assign", unit=units, division=division, task=st.just("Work"), rescue=st.booleans()),
    command("move", member=members, unit=units),
    command("dismiss", member=members),
    command("deploy_rit", mayday=members, unit=units),
    command("recall_rit", unit=units),
    command("identify", member=members, name=st.just("Named"), unit=units),
    st.sampled_from("abcd").map(lambda id: {"do": "tag_lost", "member": id, "tag": tag(id)}),
    units.map(lambda unit: {"do": "arrive", "unit": unit, "members": [person(id) for id in CREWS[unit]]}),
)


def by_id(board):
    return {member["id"]: member for member in board["members"]}


def without_journal(board):
    """Nor what is numbered by it, nor the times that a repeat of a tag's place would have moved."""
    kept = ("id", "unit", "division", "place", "status", "flags", "rests_on", "rescue")
    members = {member["id"]: [member[key] for key in kept] for member in board["members"]}
    return members, sorted((alert["kind"], str(alert["subject"])) for alert in board["alerts"])


def name_of(member):
    return {tag(name): name for name in NAMES}.get(member["id"], member["id"])


class Fireground(RuleBasedStateMachine):
    @initialize(
        policy=st.sampled_from([policy.name for policy in list_policies()]), inside=st.sets(st.sampled_from(NAMES))
    )
    def start(self, policy, inside):
        self.ground = g = Ground(policy)
        self.said = {}  # entry: the command, and the members that it speaks for
        self.last_outdoors = dict.fromkeys(NAMES, -1.0)
        self.arrived = {}
        g.arrive("E1", *CREWS["E1"], division="Division 2")
        g.do("arrive", unit="BC1", members=[person("d", "chief")])
        self.move(sorted(inside), "lawn", 6)
        self.move(sorted(inside), "hall", 6)

    def pass_time(self, seconds):
        self.ground.wait(seconds)
        for name, spot in self.ground.spots.items():
            if spot in OUTDOORS:
                self.last_outdoors[name] = self.ground.t

    @rule(
        names=st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True),
        spot=st.sampled_from(list(SPOTS)),
        seconds=st.sampled_from([0.5, 3, NOTICED_S]),
    )
    def move(self, names, spot, seconds):
        g = self.ground
        g.spots |= dict.fromkeys(names, spot)
        before = g.board
        self.pass_time(seconds)
        if spot not in INDOORS or seconds < NOTICED_S or g.deaf or g.held:
            return
        now = by_id(g.board)
        conflicts = g.alerts("conflict")
        for id, was in by_id(before).items():
            if name_of(was) in names and was["tagged"]:
                assert now[id]["place"] == "inside"
                if self.evacuation_stands(before) and not was["rescue"]:
                    assert now[id]["status"] != "confirmed" or id in conflicts, "safe, with a tag inside"

    @rule(seconds=st.sampled_from([5, 70, 125]))
    def silence(self, seconds):
        self.ground.spots.clear()
        self.pass_time(4)
        before = by_id(self.ground.board)
        self.pass_time(seconds)
        for id, member in by_id(self.ground.board).items():
            lapsed = (before[id]["place"], member["place"], member["division"]) in LAPSES
            assert member["place"] == before[id]["place"] or lapsed

    @rule(receiver=st.sampled_from(list(RECEIVERS)), fault=st.sampled_from(["deaf", "late"]))
    def break_a_receiver(self, receiver, fault):
        self.ground.deaf.add(receiver) if fault == "deaf" else self.ground.hold(receiver)

    @precondition(lambda self: self.ground.deaf or self.ground.held)
    @rule()
    def mend_the_receivers(self):
        self.ground.deaf.clear()
        self.ground.deliver()

    @rule()
    def restart(self):
        def journalled(board):
            return board | {"alerts": [alert for alert in board["alerts"] if alert["kind"] != "slow_tag"]}

        before = self.ground.board
        self.ground.restart()
        assert journalled(self.ground.board) == journalled(before)

    @rule(payload=orders)
    def order(self, payload):
        before = self.ground.board
        if self.give(payload):
            now = by_id(self.ground.board)
            assert not any(member["status"] in ("seen", "confirmed") for member in now.values())
            assert all(
                now[id]["status"] == "unaccounted" for id, m in by_id(before).items() if m["status"] == "unaccounted"
            )
            assert self.evacuation_stands(self.ground.board) or not self.evacuation_stands(before)

    @rule(payload=endings)
    def end_something(self, payload):
        before = self.ground.board
        if not self.give(payload):
            return
        if payload["do"] == "complete":
            assert all(member["status"] in (None, "confirmed") for member in before["members"])
            assert not before["maydays"] and not any(alert["kind"] == "conflict" for alert in before["alerts"])
        now = by_id(self.ground.board)
        for id, was in by_id(before).items():
            if id not in now:
                assert was["place"] not in ("inside", "door") and was["status"] != "unaccounted"
            elif was["status"] == "unaccounted":
                assert now[id]["status"] == "unaccounted"

    @rule(payload=words)
    def say(self, payload):
        self.give(payload)

    @precondition(lambda self: self.evacuation_stands(self.ground.board))
    @rule(name=st.sampled_from("abd"), came_out=st.booleans(), spot=st.sampled_from(sorted(INDOORS)))
    def be_heard_inside_after_being_confirmed(self, name, came_out, spot):
        """Chance alone seldom lines these steps up."""
        g = self.ground
        if came_out:
            for on_the_way in ("hall", "lawn"):
                self.move([name], on_the_way, NOTICED_S)
        was = g.member(name)
        self.give({"do": "confirm", "member": name})
        self.move([name], spot, NOTICED_S)
        if was and was["tagged"] and was["status"] == "seen" and not (g.deaf or g.held):
            assert g.member(name)["status"] in (("waiting", "unaccounted") if was["rescue"] else ("unaccounted",))

    @rule(payload=changes)
    def change(self, payload):
        if self.give(payload) and payload["do"] == "assign" and payload["division"] != "Side A":
            board = self.ground.board
            for member in board["members"]:
                if member["unit"] == payload["unit"]:
                    assert member["place"] != "outside", "sent in, and shown outside"
                    assert member["status"] not in ("seen", "confirmed") or not self.evacuation_stands(board)

    @rule(payload=words | changes | endings, seconds=st.sampled_from([0, 3]))
    def slip_and_undo_it(self, payload, seconds):
        """Rule 10: the board is then as if the tap had not been made."""
        g = self.ground
        twin = g.twin()
        if not (entry := self.give(payload)) or not g.board["log"][0]["undoable"]:
            return
        self.pass_time(seconds)
        twin.wait(seconds)
        if self.give({"do": "undo", "entry": entry}):
            del self.said[entry]
            assert without_journal(g.board) == without_journal(twin.board)

    @rule(back=st.integers(0, 3))
    def undo(self, back):
        entry = self.ground.board["log"][back]["entry"]
        if self.give({"do": "undo", "entry": entry}):
            self.said.pop(entry, None)

    @invariant()
    def the_board_claims_no_more_than_happened(self):
        g = self.ground
        board = json.loads(json.dumps(g.board))
        par, maydays = board["par"], [mayday["member"] for mayday in board["maydays"]]
        self.arrived = {id: self.arrived.get(id, g.t) for id in by_id(board)}
        for id, member in by_id(board).items():
            status = member["status"]
            heard = [(do, number) for do, ids, number in self.said.values() if id in ids]
            if status == "seen":
                assert member["place"] == "outside"
                assert self.last_outdoors[name_of(member)] > par["opened_at"], (
                    "seen, yet not outdoors since the PAR opened"
                )
            if status == "confirmed":
                assert any(do not in ("missing", "false_alarm") and number == par["number"] for do, number in heard), (
                    "nobody said so"
                )
            by_name = [do for do, _ in heard if "report" not in do and do != "false_alarm"]
            if id in maydays or by_name[-1:] == ["missing"]:
                assert status == "unaccounted"
            assert (status == "unaccounted") == any(
                a["kind"] == "unaccounted" and a["subject"] == id for a in board["alerts"]
            )
            if self.evacuation_stands(board) and par["state"] in ("open", "filled"):
                assert status is not None, "left out of an evacuation's PAR"
        assert [entry.seq for entry in g.entries] == list(range(1, board["seq"] + 1))

    @precondition(lambda self: self.evacuation_stands(self.ground.board))
    @rule()
    def nobody_waits_for_ever(self):
        self.silence(305)
        board = self.ground.board
        assert all(member["status"] != "waiting" or board["par"]["ended_at"] is not None for member in board["members"])

    def give(self, payload):
        g, before = self.ground, self.ground.board
        try:
            entry = g.give(payload)
        except Refused:
            assert g.board == before
            return False
        if payload["do"] in ("confirm", "check_in", "missing", "resolve_mayday"):
            ids = [payload["member"]]
        elif "report" in payload["do"]:
            field = "unit" if "unit" in payload else "division"
            crew = [member for member in before["members"] if member[field] == payload[field]]
            right = payload["count"] in (len(crew), sum(member["status"] is not None for member in crew))
            ids = [member["id"] for member in crew if right]
        else:
            ids = []
        do = "false_alarm" if payload.get("outcome") == "False alarm" else payload["do"]
        self.said[entry] = (do, ids, before["par"] and before["par"]["number"])
        return entry

    @staticmethod
    def evacuation_stands(board):
        return bool(board["order"]) and board["order"]["kind"] == "evacuation"


TestTheSafetyRulesHold = Fireground.TestCase
TestTheSafetyRulesHold.settings = settings(
    phases=[Phase.generate],  # shrinking a failure here takes minutes
    max_examples=120,
    stateful_step_count=40,
    suppress_health_check=list(HealthCheck),
)

"""Each situation plays out as its title says, with the demo's crews and radio on a scene at full speed."""

import pytest

from accountability.core.directory import Person
from accountability.practice.demo import department
from accountability.practice.demo.cast import cast
from accountability.practice.demo.fire import Fire
from accountability.scene import Scene
from policies.loader import load_policy

INTERIOR_CREWS = {"101", "102", "103", "104", "201", "202", "203", "204", "301", "302", "303"}


class Rehearsal:
    def __init__(self, situation, policy="general", companies=None, lead_s=30):
        pack, self.scene = load_policy(policy), Scene()
        self.fire = Fire(situation, cast(companies, pack) if companies else department.on_scene(pack))
        self.scene.open("Rehearsal", "", pack, "Test")
        for command in self.fire.commands():
            self.scene.command(command, 0, "Test")
        self.wait(lead_s)
        self.mutual_aid = self.who(unit="E9")

    def do(self, command, **fields):
        self.scene.command({"do": command, **fields}, self.fire.world.now, "Test")

    def wait(self, seconds):
        for _ in range(seconds):
            since = self.fire.world.now
            for sighting in self.fire.step(now := since + 1):
                self.scene.hear(*sighting)
            for receiver in self.fire.stations:
                self.scene.cover(receiver, since, now, receiver not in self.fire.deaf)
            self.scene.advance(now)
            self.board = self.scene.board(now)
            for command in self.fire.look(self.board):
                self.scene.command(command, now, "Test")

    def evacuate(self, seconds=125):
        self.do("order", kind="evacuation")
        self.wait(seconds)

    def who(self, **wanted):
        return {member["id"] for member in self.board["members"] if wanted.items() <= member.items()}


def untagged(unit, *roles):
    return {unit: [Person(id=f"{unit}-{n}", name=f"{role} {n} of {unit}", role=role) for n, role in enumerate(roles)]}


def test_tags_fill_the_par_but_for_the_mutual_aid_crew_which_answers_by_radio():
    fire = Rehearsal("everyone-out")
    assert fire.who(rests_on="tag") == INTERIOR_CREWS
    assert fire.who(rests_on="assignment") == fire.mutual_aid
    fire.evacuate(60)
    assert (len(fire.mutual_aid), fire.who(status="waiting")) == (3, fire.mutual_aid)
    assert "E9: “3 of us, at Side A. All OK.”" in fire.fire.calls
    fire.do("report", unit="E9", count=3, zone="outside", position="Side A")
    fire.wait(1)
    assert (fire.board["par"]["state"], fire.board["alerts"]) == ("filled", [])
    assert not any(call.startswith("E9") for call in fire.fire.calls)


def test_the_member_left_behind_comes_out_only_with_the_rit():
    fire = Rehearsal("left-behind")
    fire.evacuate()
    assert fire.who(status="unaccounted") == {"104", *fire.mutual_aid}
    fire.do("mayday", member="104")
    fire.do("deploy_rit", mayday="104", unit="R4")
    fire.wait(80)
    assert fire.who(place="inside") == fire.mutual_aid
    assert fire.fire.calls[0] == "RIT: “We have Jonah Whitlock out.”"


@pytest.mark.parametrize("lead_s", [1, 30])
def test_with_no_tags_the_radio_tells_of_the_member_left_behind_however_early_the_order(lead_s):
    companies = untagged("E1", "officer", "driver", "firefighter", "firefighter") | untagged(
        "L2", "officer", "firefighter"
    )
    fire = Rehearsal("left-behind", companies=companies, lead_s=lead_s)
    fire.evacuate(60)
    assert fire.board["receivers"] == []
    assert fire.fire.calls[0] == "E1: “3 of us, at Side C. We can’t find firefighter 3 of E1.”"
    assert fire.fire.crews.people["E1-1"].goal == "yard"


def test_the_mistaken_count_is_put_right_on_the_radio():
    companies = untagged("E1", "officer", "firefighter", "firefighter")
    fire = Rehearsal("head-count", companies=companies)
    fire.evacuate(60)
    assert fire.board["units"][0]["miscount"] == {"count": 2, "expected": 3, "members": ["E1-0", "E1-1", "E1-2"]}
    assert fire.fire.calls[0].startswith("E1: “3 of us")


@pytest.mark.parametrize(
    ("companies", "tasks"),
    [
        (untagged("BC1", "chief"), ["Fire attack"]),
        (untagged("M1", "officer", "driver") | untagged("BC1", "chief"), ["Fire attack", "Command"]),
        (untagged("E1", "driver") | untagged("E2", "officer", "driver"), ["Fire attack", "Water supply"]),
        (
            {unit: crew for n in range(25) for unit, crew in untagged(f"E{n}", *["firefighter"] * 12).items()},
            ["Fire attack", "Backup", "Search", "RIT", "Water supply", "Water supply"],
        ),
    ],
)
def test_any_roster_is_given_parts(companies, tasks):
    assert [company.task for company in cast(companies, load_policy("general"))] == tasks
    assert Rehearsal("window-exit", companies=companies, lead_s=1).who(place="inside")


def test_only_those_qualified_for_interior_work_are_sent_in_or_stand_by_to_be():
    def person(id, qualification):
        return Person(id=id, name=id, qualification=qualification)

    mixed = ["junior", "interior", "interior", "exterior", "unknown"]
    companies = {unit: [person(f"{unit} {n}", able) for n, able in enumerate(mixed)] for unit in ("E1", "E2")}
    fire = Rehearsal("everyone-out", companies={"E0": [person("a", "junior"), person("b", "junior")], **companies})
    assert (fire.who(place="inside"), fire.who(rescue=True)) == ({"E1 1", "E1 2"}, {"E2 1", "E2 2"})


def test_the_crew_that_goes_in_unheard_is_proposed_by_its_tags():
    assert Rehearsal("missed-message").who(proposal="went_in") == {"101", "102", "103", "104"}


def test_the_window_exit_is_found_at_the_command_post():
    fire = Rehearsal("window-exit")
    fire.evacuate(25)
    assert "103" in fire.who(status="waiting")
    fire.wait(40)
    assert fire.who(status="seen", at_post=True) == {"103"}


def test_a_dead_portal_leaves_its_crew_for_the_officer():
    fire = Rehearsal("dead-portal")
    fire.evacuate()
    assert fire.who(status="unaccounted") == {"301", "302", "303", *fire.mutual_aid}


@pytest.mark.parametrize(("policy", "at_post"), [("general", set()), ("go-06-33", {"901"})])
def test_the_chief_walks_to_the_command_post_where_the_policy_says_so(policy, at_post):
    fire = Rehearsal("everyone-out", policy)
    fire.evacuate(60)
    assert fire.who(status="seen", at_post=True) == at_post

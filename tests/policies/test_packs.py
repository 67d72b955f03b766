"""The shipped packs against the facts of their procedures."""

import pytest

from policies.advice import advise, find_slips
from policies.loader import find_packs, load_policy
from policies.settings import settings

NAMES = ["general", "carroll-4-1-4", "cresa-307", "go-06-33", "mabas-5", "scotts-valley-2604"]


def every_step(policy):
    return [step for steps in policy.checklists().values() for step in steps]


def test_six_packs_ship_with_the_default_first():
    assert list(find_packs()) == NAMES


@pytest.mark.parametrize(
    ("name", "evacuation", "horn_s", "withdrawal"),
    [
        ("general", "Evacuation", 30, "Withdrawal"),
        ("go-06-33", "Emergency Evacuation", 30, "Tactical Retreat"),
        ("scotts-valley-2604", "Operational Retreat", 50, None),
        ("carroll-4-1-4", "Emergency Evacuation", 15, "Tactical Withdrawal"),
        ("cresa-307", "Abandon", 10, "Withdraw"),
        ("mabas-5", "Immediate Evacuation", 20, None),
    ],
)
def test_each_pack_has_its_own_orders_and_horn(name, evacuation, horn_s, withdrawal):
    policy = load_policy(name)
    assert [order.name for order in policy.orders.values()] == list(filter(None, [evacuation, withdrawal]))
    assert policy.signals[policy.orders["evacuation"].horn].length_s == horn_s


@pytest.mark.parametrize("name", NAMES)
def test_each_pack_wants_a_persons_word_and_owns_up_to_its_default_times(name):
    policy = load_policy(name)
    assert (policy.par.evidence, policy.par.egress_s, policy.par.routine_interval_s) == ("officer", 120, 1200)
    assert not {"par.egress_s", "par.routine_interval_s"} & set(policy.stated)
    assert [*advise(policy), *find_slips(policy)] == []


def test_only_carrolls_evacuation_has_a_condition_for_reentry():
    demands = [
        (name, kind, order.reentry.needs_mode, order.reentry.needs_plan)
        for name in NAMES
        for kind, order in load_policy(name).orders.items()
        if order.reentry.needs_mode or order.reentry.needs_plan
    ]
    assert demands == [("carroll-4-1-4", "evacuation", True, False)]


def test_go_06_33_sends_command_staff_to_the_post_under_either_order():
    for order in load_policy("go-06-33").orders.values():
        assert order.command_post_roles == ("chief", "safety_officer", "investigator")


def test_cresa_never_says_evacuate_of_crews_and_sounds_the_horn_before_the_tone():
    policy = load_policy("cresa-307")
    assert not [step.id for step in every_step(policy) if "evacuat" in (step.text + step.say).lower()]
    assert [step.signal for step in policy.orders["evacuation"].steps if step.signal] == ["horn", "alert-tone"]
    assert policy.par.calling_order == "division"


@pytest.mark.parametrize("name", NAMES)
def test_no_pack_prompts_word_of_a_complete_par_after_an_incomplete_one(name):
    for step in every_step(load_policy(name)):
        assert step.if_complete or "complete" not in (step.text + step.say).lower(), step.id


@pytest.mark.parametrize("name", NAMES)
def test_numbered_floors_are_interior_and_lettered_sides_are_not(name):
    places = load_policy(name).places
    inside = ["Division 1", "division  12", "Sector 3", "Floor 2", "2nd floor", "BASEMENT", "Attic", "Stairwell B"]
    outside = ["Side A", "Side Alpha", "Division C", "Roof", "Rehab", "Outside the lobby", "Side C basement door"]
    assert [place for place in inside + outside if places.is_interior(place)] == inside


@pytest.mark.parametrize("name", NAMES[1:])
def test_no_shipped_pack_refuses_what_the_first_release_took(name):
    assert "refuse" not in settings(load_policy(name)).values()

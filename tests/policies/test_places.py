import pytest

from policies.loader import list_policies
from policies.schema import Places

FORMAT_1 = Places(interior=("division [0-9]*", "*tunnel*"), exterior=("*outside*", "out of *", "side *", "the green"))
EVERY = [Places(), FORMAT_1, *(policy.places for policy in list_policies())]

CLEAR = [
    "Side A", "A side", "A-side", "Alpha side", "side  charlie", "Division A", "Div. C", "Sector Charlie", "Side 3",
    "A/B corner", "Staging", "Staging area", "REHAB", "Command post", "at the pump", "Engine 41", "Hydrant", "Outside",
    "Exterior", "front yard", "Street", "Muster point", "Medical", "Ambulance 2", "Hospital", "we're out front",
    "We’re all out", "outside on the A side", "Rehab, side B", "out of the building",
]  # fmt: skip
NOT_CLEAR = [
    "", "the", "we're in", "Roof", "Roof, side A", "Exposure B", "Side C basement", "Division 2 side A", "Div2 side A",
    "Interior staging", "Staging, floor 12", "Ladder, side B", "Side C balcony", "outside on the fire escape",
    "Side A window", "Side D collapse zone", "Division 1", "Sector 2", "Pump room", "Apparatus bay", "Hospital wing",
    "Medical records", "Courtyard", "14 Elm Street", "Street level", "Side door", "Warehouse", "Building B", "Rear",
    "not outside", "heading outside", "on our way out", "almost out", "out of air", "outside the bedroom",
]  # fmt: skip


@pytest.mark.parametrize("place", CLEAR)
def test_a_usual_place_outside_is_clear_in_every_pack(place):
    assert all(places.is_clear(place) for places in EVERY)


@pytest.mark.parametrize("place", NOT_CLEAR)
def test_a_hazardous_or_unknown_place_is_clear_in_no_pack(place):
    assert not any(places.is_clear(place) for places in EVERY)


def test_a_format_1_packs_own_patterns_count():
    assert FORMAT_1.is_clear("The Green")
    assert not Places().is_clear("The Green")
    assert not Places(interior=("division *",)).is_clear("Division A")


def test_rehab_and_a_defensive_mode_are_known_by_name():
    places = Places()
    assert [name for name in ("Rehab 2", "Staging", "Rehab, floor 9") if places.is_rehab(name)] == ["Rehab 2"]
    modes = ("Defensive", "Offensive to defensive", "Offensive", "Defensive to offensive", "")
    assert [mode for mode in modes if places.is_defensive(mode)] == list(modes[:2])

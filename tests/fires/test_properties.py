"""Three properties of the rules, on seeded random scripts."""

from collections import Counter

from tests.fires.properties import REFUSED, case, late_is_safer, renaming_changes, undo_differs
from tests.fires.scripts import script


def assert_mostly_taken_and_never_wrong(found):
    """A board that refused everything would never be wrong."""
    assert {seed: what for seed, what in found.items() if what not in (None, REFUSED)} == {}
    assert Counter(found.values())[REFUSED] < len(found) / 3


def test_renaming_every_place_task_status_and_outcome_changes_nothing():
    found = {seed: renaming_changes(script(seed, 16), seed) for seed in range(15)}
    assert {seed: what for seed, what in found.items() if what} == {}


def test_an_undo_at_any_distance_is_as_if_or_is_refused():
    assert_mostly_taken_and_never_wrong({seed: undo_differs(*case(seed)) for seed in range(40)})


def test_a_stated_tap_that_arrives_late_never_leaves_anyone_safer():
    assert_mostly_taken_and_never_wrong({seed: late_is_safer(*case(seed)) for seed in range(40)})

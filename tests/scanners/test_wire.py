import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from accountability.core.commands import parse_command
from scanners.tags import canonical_tag
from scanners.wire import Batch

TAG = "mac:c0:00:00:00:00:01"
GOOD = ["a-in", TAG, -61, 812.13]


def batch(**fields):
    return Batch.model_validate({"boot": "9f2c", "seq": 17, "now": 812.4, "receivers": {"a-in": True}, **fields})


def test_a_batch_needs_only_the_basic_fields():
    plain = batch(sightings=[["a-in", TAG.upper(), -61, 812.13]])
    assert plain.sift() == ([tuple(GOOD)], [])
    assert plain.span("a-in") == (None, 812.4)


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        (GOOD[:3], "a sighting is"),
        ("abcd", "a sighting is"),
        (["", TAG, -61, 812], "receiver:"),
        (["a\0", TAG, -61, 812], "receiver:"),
        (["a-in", "phone", -61, 812], "tag:"),
        (["a-in", [], -61, 812], "tag:"),
        (["a-in", TAG, "-61", 812], "rssi:"),
        (["a-in", TAG, float("nan"), 812], "rssi:"),
        (["a-in", TAG, -61, True], "time:"),
        (["a-in", TAG, -61, float("nan")], "time:"),
        (["a-in", TAG, -61, 900], "time:"),
    ],
)
def test_a_bad_sighting_is_named_and_costs_no_other(bad, field):
    good, (rejected,) = batch(sightings=[GOOD, bad, GOOD]).sift()
    assert (len(good), rejected.index) == (2, 1)
    assert rejected.why.startswith(field)


def test_an_impossible_signal_is_ignored_not_refused():
    assert batch(sightings=[["a-in", TAG, rssi, 812] for rssi in (0, 127, -127, -200)]).sift() == ([], [])


@pytest.mark.parametrize(
    "fields",
    [
        {"at": None, "now": None},
        {"at": 900},
        {"since": 900},
        {"spans": {"a-in": [800, 900]}},
        {"now": float("inf")},
        {"seq": -1},
        {"boot": ""},
        {"receivers": {"a-in": "false"}},
    ],
)
def test_a_malformed_batch_names_its_field(fields):
    with pytest.raises(ValidationError, match=rf"(?m)(^|, ){next(iter(fields))}\b"):
        batch(**fields)


def test_senseless_batteries_are_left_out():
    assert batch(batteries={TAG: 2900, "phone": 2900, "badge:1": "low", "badge:2": 0}).battery_mv() == {TAG: 2900}


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.integers(0, 3), st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.lists(st.none()))
def test_no_value_in_a_sighting_raises_or_is_dated_in_the_future(position, value):
    good, _ = batch(sightings=[[*GOOD[:position], value, *GOOD[position + 1 :]], GOOD]).sift()
    assert good[-1] == tuple(GOOD)
    assert all(sighting.at <= 812.4 for sighting in good)


def test_each_sighting_that_is_kept_keeps_its_own_sender():
    rows = [GOOD, ["a-in", "phone", -61, 812], ["a-in", TAG, 127, 812], ["b-in", TAG, -61, 812], GOOD]
    sent = batch(sightings=rows, senders=[1, 2, 3, 4, 5])
    good = sent.sift()[0]
    assert sent.senders_of(good) == [1, 4, 5]
    assert sent.senders_of([each for each in good if each.receiver == "a-in"]) == [1, 5]
    with pytest.raises(ValidationError, match="one for each sighting"):
        batch(sightings=rows, senders=[1])


@settings(derandomize=True, max_examples=200)
@given(st.text(" \t\xa0\u2003\x1f0aZ:İ", max_size=12))
def test_a_badge_has_one_spelling_which_a_command_can_name(text):
    for sighting in batch(sightings=[["post", f"badge:{text}", -1, 812]]).sift()[0]:
        assert parse_command({"do": "confirm", "member": sighting.tag}).member == sighting.tag
        assert sighting.tag == canonical_tag(sighting.tag) == f"badge:{' '.join(text.lower().split())}"

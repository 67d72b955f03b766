"""Damaged posts, from bytes to what would be stored."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from accountability.setup.gateways.hearing import interpret
from accountability.setup.gateways.ingics import read_ingics
from accountability.setup.gateways.minew import read_minew
from accountability.setup.gateways.post import Unreadable
from accountability.setup.gateways.timing import Timing
from scanners.identity import Identities
from scanners.tags import canonical_tag
from tests.setup.gateways.devices import PHONE, PHONE_ADDRESS, TAG, entry, ingics, line, minew

WALL, ARRIVAL = 1_800_000_000.5, 100.0
SEEDED = settings(derandomize=True, max_examples=120, deadline=None)
EDITS = st.lists(
    st.tuples(
        st.integers(0, 2000), st.integers(0, 12), st.binary(max_size=4) | st.sampled_from([b",", b'"', b"9", b"$"])
    ),
    min_size=1,
    max_size=4,
)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=3,
)


def damage(data, edits):
    for position, length, replacement in edits:
        start = position % (len(data) + 1)
        data = data[:start] + replacement + data[start + length :]
    return data


def hear(post):
    timing = Timing(offset_s=ARRIVAL - WALL, newest=WALL - 1, arrived=ARRIVAL - 1)
    heard = interpret(post, timing, Identities(), (), ARRIVAL, WALL)
    for tag, rssi_dbm, at, _ in heard.sightings:
        assert canonical_tag(tag) == tag
        assert not tag.startswith("mac:")
        assert -127 < rssi_dbm < 0
        assert at <= heard.until
    assert heard.since <= heard.until <= ARRIVAL
    assert PHONE_ADDRESS.lower() not in repr(heard).replace(":", "").lower()
    return heard


def kept(heard):
    return {rssi_dbm for tag, rssi_dbm, *_ in heard.sightings if tag == TAG}


@SEEDED
@given(EDITS)
def test_any_damage_to_an_ingics_body_gives_sound_sightings_or_a_refusal(edits):
    body = ingics(line(WALL - 0.4), line(WALL - 0.2, advert=PHONE, address=PHONE_ADDRESS), line(WALL))
    with suppress(Unreadable):
        hear(read_ingics(damage(body, edits)))


@SEEDED
@given(EDITS)
def test_any_damage_to_a_minew_body_gives_sound_sightings_or_a_refusal(edits):
    body = minew(entry(WALL - 0.4), entry(WALL - 0.2, address=PHONE_ADDRESS, rawData=PHONE), entry(WALL))
    with suppress(Unreadable):
        hear(read_minew(damage(body, edits)))


@SEEDED
@given(EDITS)
def test_damage_to_one_ingics_line_never_costs_its_neighbours(edits):
    body = ingics(line(WALL - 0.4, -51)) + damage(line(WALL - 0.2).encode(), edits) + b"\r\n" + ingics(line(WALL, -53))
    assert kept(hear(read_ingics(body))) >= {-51, -53}


@SEEDED
@given(st.sampled_from([*entry(0), "ibeaconUuid"]), JSON)
def test_any_value_in_one_minew_entry_never_costs_its_neighbours(key, value):
    body = minew(entry(WALL - 0.4, -51), entry(WALL - 0.2) | {key: value}, entry(WALL, -53))
    assert kept(hear(read_minew(body))) >= {-51, -53}

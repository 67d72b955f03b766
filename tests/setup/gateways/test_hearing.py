from itertools import pairwise

import pytest

from accountability.setup.gateways.hearing import interpret
from accountability.setup.gateways.ingics import read_ingics
from accountability.setup.gateways.timing import Timing
from scanners.identity import Identities
from tests.setup.gateways.devices import ingics, line

STAMPS = {
    "milliseconds": lambda at: round(at + 1000.001, 3),
    "seconds": lambda at: int(at + 1000),
    "none": lambda at: None,
}


@pytest.mark.parametrize("every_s", [0.2, 1.0])
@pytest.mark.parametrize("phase_s", [0.03, 0.43, 0.83])
@pytest.mark.parametrize("stamps", STAMPS)
def test_each_advert_gets_its_own_time_in_order_and_inside_the_span_that_vouches_for_it(stamps, phase_s, every_s):
    truth = {-20 - n: phase_s + n / 5 for n in range(100)}  # each advert is known by its RSSI
    timing, dated, per_post = Timing(), [], round(every_s * 5)
    for start in range(0, 100, per_post):
        part = list(truth.items())[start : start + per_post]
        post = read_ingics(ingics(*(line(STAMPS[stamps](at), rssi) for rssi, at in part)))
        timing = Timing.model_validate_json(timing.model_dump_json())
        heard = interpret(post, timing, Identities(), (), part[-1][1] + 0.02, 1.8e9)
        settled = [(at, truth[rssi]) for _, rssi, at, _ in heard.sightings if truth[rssi] > 9]
        assert all(heard.since - 0.01 <= at <= heard.until for at, _ in settled)
        dated += settled
    assert len(dated) >= 45
    assert all(0 <= true_at - at <= 1.3 for at, true_at in dated)
    assert all(later - earlier == pytest.approx(0.2, abs=0.01) for (earlier, _), (later, _) in pairwise(dated))


def test_a_gateway_that_sends_mostly_rubbish_is_not_working():
    post = read_ingics(ingics(line(1.8e9 + 0.5), "?", "?"))
    heard = interpret(post, Timing(), Identities(), (), 50, 1.8e9 + 0.5)
    assert (heard.ok, heard.fault, len(heard.sightings)) == (False, "Most of what it sends cannot be read.", 1)


def test_a_second_that_the_first_release_held_back_is_still_read():
    assert Timing.model_validate({"held": [["badge:1", -60, 5]]}).held == [("badge:1", -60, 5, 0)]

import random

import pytest

from scanners.delivery import ENOUGH, delivery

SPAN_S = 10
SCANS = {
    "all the time": lambda at, chance: chance.random() > 0.1,
    "a quarter, beside the Coded PHY": lambda at, chance: at % 0.09 < 0.0225,
    "30 ms in 320": lambda at, chance: at % 0.32 < 0.03,
}


def trial(interval_s, scan, seed):
    """When a receiver reported a tag's adverts, and the share of them that it truly delivered."""
    chance, sent = random.Random(seed), []
    at = chance.uniform(0, interval_s)
    while at < SPAN_S:
        sent.append(at)
        at += interval_s + chance.uniform(0, 0.01)  # the standard's random delay
    times = [at + chance.uniform(0, 0.01) for at in sent if SCANS[scan](at, chance)]
    return times, len(times) / len(sent)


@pytest.mark.parametrize("interval_s", [0.1, 0.2, 0.35])
@pytest.mark.parametrize("scan", SCANS)
def test_the_share_is_found_without_being_told_the_interval_and_a_poor_scan_never_passes(scan, interval_s):
    for seed in range(20):
        times, true_share = trial(interval_s, scan, seed)
        found = delivery(times, SPAN_S)
        if scan == "all the time":
            assert found.share == pytest.approx(true_share, abs=0.05)
        else:
            assert found.share < ENOUGH if found else len(times) / SPAN_S < 1.5


def test_a_given_interval_is_believed_and_one_advert_on_three_channels_is_one():
    times = [second + echo for second in range(10) for echo in (0, 0.001, 0.002)]
    assert delivery(times, SPAN_S) == pytest.approx((1, 1), abs=0.01)
    assert delivery(times, SPAN_S, 0.2) == pytest.approx((0.2, 0.2))

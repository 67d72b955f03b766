"""Whole fires, judged by where everyone really was. benchmarks/fires.py runs thousands."""

from collections import Counter
from functools import cache

import pytest

from accountability.core.commands import COMMANDS
from tests.fires.stories import play_fire, play_quiet_hour

SEEDS = range(16)
fire = cache(play_fire)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_board_is_never_wrong_about_what_it_was_told(seed):
    verdict, server = fire(seed).verdict, fire(seed).server
    assert verdict.faults == {}
    assert server.scene.closed


@pytest.mark.parametrize("seed", range(2))
def test_an_uneventful_hour_raises_at_most_one_false_alert(seed):
    verdict = play_quiet_hour(seed, receivers="portal", officer="careful").verdict
    assert verdict.faults == {}
    assert verdict.false_alerts.total() <= 1
    assert verdict.commands["complete"] == 2

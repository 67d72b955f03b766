"""Whole fires, judged by where everyone really was. benchmarks/fires.py runs thousands."""

import pytest

from accountability.core.commands import COMMANDS
from accountability.core.rules.flags import FLAGS
from tests.fires.stories import KINDS, play_fire, play_quiet_hour

# What the judge must find with a flag switched off, and a seed near which to look for it.
WITHOUT = {
    "mayday": ("not_warned", "unaccounted", 30),
    "missing": ("not_warned", "unaccounted", 26),
    "reentry": ("not_warned", "reentry", 24),
    "late": ("not_flagged", "", 20),
    "conflict": ("not_warned", "conflict", 14),
    "miscount": ("not_warned", "count_mismatch", 21),
    "left_behind": ("not_warned", "left_behind", 24),
}


def test_the_board_is_never_wrong_about_what_it_was_told():
    fires = [play_fire(seed) for seed in range(12)]
    assert {seed: fire.verdict.faults for seed, fire in enumerate(fires) if fire.verdict.faults} == {}
    assert {fire.kind for fire in fires} == set(KINDS)
    assert len({do for fire in fires for do in fire.verdict.commands}) >= 0.75 * len(COMMANDS)
    assert any(fire.verdict.flagged for fire in fires)


@pytest.mark.parametrize("flag", FLAGS)
def test_the_simulation_fails_with_a_flag_switched_off(flag, monkeypatch):
    fault, alert, first_seed = WITHOUT[flag]
    monkeypatch.setitem(FLAGS, flag, lambda facts: None)
    verdicts = (play_fire(seed).verdict for seed in range(first_seed, first_seed + 40))
    assert any(subject.startswith(alert) for verdict in verdicts for subject in verdict.faults[fault])


def test_an_uneventful_hour_raises_at_most_one_false_alert():
    verdict = play_quiet_hour(0, receivers="portal", officer="careful").verdict
    assert verdict.faults == {}
    assert verdict.false_alerts.total() <= 1
    assert verdict.commands["complete"] == 2

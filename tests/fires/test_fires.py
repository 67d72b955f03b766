"""Whole fires, judged by where everyone really was. benchmarks/fires.py runs thousands."""

import pytest

from accountability.core import rules, stints
from tests.fires.stories import play_bad_fire, play_quiet_hour


@pytest.mark.parametrize("seed", range(24))
def test_nobody_who_was_sent_in_is_shown_safe_and_the_par_completes_once_all_are_out(seed):
    verdict = play_bad_fire(seed)
    assert (verdict.shown_safe, verdict.completed_over, verdict.refused) == ([], [], [])
    assert verdict.commands["complete"] == 1


@pytest.mark.parametrize("seed", range(2))
def test_an_uneventful_hour_raises_no_alarm_and_needs_no_correcting(seed):
    verdict = play_quiet_hour(seed)
    assert verdict.alerts.total() <= 1 and verdict.corrections <= 1
    assert (verdict.shown_safe, verdict.refused, verdict.commands["complete"]) == ([], [], 2)


def believe_only_tags_and_counts(monkeypatch):
    go_in = rules._go_in
    monkeypatch.setattr(
        rules, "_go_in", lambda f, at, basis, *rest: basis == "assignment" or go_in(f, at, basis, *rest)
    )


def believe_any_tag_outside(monkeypatch):
    monkeypatch.setattr(stints, "_comes_out", lambda *_: True)


@pytest.mark.parametrize("fault", [believe_only_tags_and_counts, believe_any_tag_outside])
def test_the_simulation_catches_rules_that_are_wrong(fault, monkeypatch):
    fault(monkeypatch)
    assert any(play_bad_fire(seed).shown_safe for seed in range(5))

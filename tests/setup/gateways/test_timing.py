from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accountability.setup.gateways.timing import Timing, Undatable

WALL = 1_800_000_000.0  # the server's wall clock at its time 0
YEARS_SLOW = 1_500_000_000.03


class Gateway:
    """Hears five adverts in each second, and stamps them by a clock that is `ahead_s` of the server's steady one."""

    def __init__(self, ahead_s=YEARS_SLOW, whole_seconds=False):
        self.ahead_s, self.whole_seconds, self.timing = ahead_s, whole_seconds, Timing()

    def post(self, second, delay_s=0.02):
        """How much later than the truth each advert is dated; None if the post is no evidence."""
        heard = [second - 0.8 + 0.2 * n for n in range(5)]
        stamps = [(at + self.ahead_s) // 1 if self.whole_seconds else at + self.ahead_s for at in heard]
        try:
            self.dated = self.timing.date(stamps, second + delay_s, WALL + second + delay_s)
        except Undatable:
            return None
        return [time - at for time, at in zip(self.dated.times, heard, strict=True)]

    def settled(self):
        assert [self.post(second) for second in range(10)][-1]
        return self


def on_time(errors_s, early_s=0.2):
    return errors_s is not None and all(-early_s <= error <= 0 for error in errors_s)


def test_a_clock_that_agrees_with_the_servers_is_believed_at_once():
    assert on_time(Gateway(WALL + 0.33).post(0))


@pytest.mark.parametrize("ahead_s", [0.03, YEARS_SLOW, WALL + 3600.03, WALL - 20.03])
def test_a_wrong_clock_is_believed_after_five_steady_seconds(ahead_s):
    gateway = Gateway(ahead_s)
    assert [on_time(gateway.post(second)) for second in range(8)] in (
        [False] * 5 + [True] * 3,
        [False] * 6 + [True] * 2,
    )


@pytest.mark.parametrize("phase_s", [0.05, 0.5, 0.95])
def test_whole_second_stamps_are_dated_early_and_never_late(phase_s):
    assert on_time(Gateway(YEARS_SLOW + phase_s, whole_seconds=True).settled().post(10), early_s=2.1)


def test_posts_buffered_through_an_outage_keep_their_own_times():
    gateway = Gateway().settled()
    assert all(on_time(gateway.post(second, delay_s=70 - second + second / 1000)) for second in range(10, 70))


def test_a_backlog_on_first_contact_is_never_taken_for_the_present():
    gateway = Gateway()
    draining = [gateway.post(second, delay_s=max(0.02, (120 - second) / 2)) for second in range(130)]
    assert not any(draining[:119])
    assert on_time(draining[-1], early_s=1)


def test_a_link_that_stays_twenty_seconds_behind_is_not_mistaken_for_a_slow_clock():
    gateway = Gateway().settled()
    assert all(on_time(gateway.post(second, delay_s=20)) for second in range(10, 200))


@pytest.mark.parametrize("step_s", [-1e9, -30, 30, 1e8])
def test_a_clock_that_is_set_is_learned_again(step_s):
    gateway = Gateway().settled()
    gateway.ahead_s += step_s
    after = [gateway.post(second) for second in range(10, 18)]
    assert after[:5] == [None] * 5
    assert on_time(after[-1])


def test_one_old_post_is_no_evidence_and_does_not_upset_the_clock():
    gateway = Gateway().settled()
    assert gateway.post(1, delay_s=8.5) is None
    assert on_time(gateway.post(10))


def test_a_slow_crystal_is_followed_for_hours():
    gateway = Gateway().settled()
    for second in range(10, 7200):
        gateway.ahead_s -= 100e-6
        errors_s = gateway.post(second)
    assert on_time(errors_s)


def test_one_stamp_from_the_future_or_the_distant_past_costs_only_itself():
    timing = Gateway().settled().timing
    good = 10 + YEARS_SLOW
    times = timing.date([good - 0.2, good + 1e6, 7.0, good], 10.02, WALL + 10).times
    assert [time is None for time in times] == [False, True, True, False]


def test_spans_join_up_but_never_bridge_a_silence():
    gateway = Gateway().settled()
    until = gateway.dated.until
    gateway.post(10)
    assert gateway.dated.since == until
    gateway.post(20)
    assert gateway.dated.since == pytest.approx(19.2, abs=0.15)


def unstamped(timing, arrival):
    try:
        return timing.date_unstamped(1, arrival).times[0]
    except Undatable:
        return None


def test_with_no_stamps_a_post_is_dated_one_post_early_and_a_silence_is_sat_out():
    timing = Timing()
    assert [unstamped(timing, second) for second in range(8)] == [None] * 5 + [4, 4, 5]
    after_twenty_silent_seconds = [unstamped(timing, second) for second in range(27, 50)]
    assert after_twenty_silent_seconds == [None] * 20 + [46, 46, 47]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(0, 4e9), st.booleans(), st.integers(0, 2**32))
def test_whatever_the_link_does_nothing_is_dated_after_it_was_heard(ahead_s, whole_seconds, seed):
    gateway, random = Gateway(ahead_s, whole_seconds).settled(), Random(seed)
    arrival = 10.0
    for second in range(10, 150):
        arrival = max(arrival + random.choice([0.05, 0.05, 0.5, 1, random.uniform(0, 20)]), second + 0.02)
        if random.random() > 0.1:
            errors_s = gateway.post(second, arrival - second)
            assert errors_s is not None
            assert max(errors_s) <= 0.05

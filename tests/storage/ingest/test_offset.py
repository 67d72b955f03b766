import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from accountability.storage.ingest.offset import measure

delays = st.one_of(st.floats(0, 0.05), st.floats(0, 600))


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.floats(-150e-6, 150e-6), st.lists(st.tuples(st.floats(0, 3600), delays, delays), min_size=2, max_size=20))
@example(0.0001, [(0, 0, 0), (0, 0, 0), (0, 1.0, 0), (0, 0.03125, 0)])
@example(0.00015, [(0, 0, 0), (0, 0, 0), (0, 600, 0), (0, 0.05, 0)])
def test_a_node_that_echoes_is_never_dated_late_whatever_the_delays_and_drift(drift, exchanges):
    def node_clock(t):
        return 500 + t * (1 + drift)

    t, bounds, echo = 0.0, None, None
    for pause_s, there_s, back_s in exchanges:
        sent = t + pause_s
        bounds = measure(bounds, sent + there_s, node_clock(sent), echo)
        if echo:
            assert node_clock(sent) + bounds.seconds <= sent + 1e-6
        t = sent + there_s + back_s
        echo = (sent + there_s, node_clock(t))


def test_without_an_echo_a_delayed_request_is_dated_by_the_quickest_before_it():
    quick = measure(None, arrived=1000.01, now=10, echo=None)
    delayed = measure(quick, arrived=1031, now=11, echo=None)
    assert 11 + delayed.seconds == pytest.approx(1001.01, abs=0.01)


def test_a_slow_first_request_is_corrected_by_a_quick_one():
    slow = measure(None, arrived=1020, now=10, echo=None)
    assert measure(slow, arrived=1021, now=31, echo=None).seconds == 990


def test_a_node_that_slept_is_put_right_by_its_next_echo():
    before = measure(None, arrived=1000, now=10, echo=(999, 9.01))
    assert measure(before, arrived=4602, now=12, echo=(4601, 11.01)).seconds == pytest.approx(4590, abs=0.02)


def test_an_echo_from_the_future_is_not_believed():
    assert measure(None, arrived=1000, now=10, echo=(5000, 9)).seconds == 990

import time

import pytest
import time_machine
from django.db.models import F

from accountability.storage.journal import clock
from accountability.storage.journal.models import ClockMark


@pytest.fixture
def marked(later):
    clock.mark()
    return clock.now()


@pytest.mark.parametrize("step_s", [-3600, 3600])
def test_a_restart_ignores_a_step_of_the_wall_clock(marked, step_s):
    with time_machine.travel(time.time() + step_s):
        clock.resume()
        assert 0 <= clock.now() - marked < 30


def test_after_a_reboot_the_wall_clock_says_how_long_it_took(marked):
    ClockMark.objects.update(boot="an earlier boot")
    with time_machine.travel(time.time() + 90):
        clock.resume()
    assert 89 < clock.now() - marked < 120
    assert clock.unbroken_since() > marked


def test_a_reboot_into_1970_does_not_turn_time_back(marked):
    ClockMark.objects.update(boot="an earlier boot")
    with time_machine.travel(0):
        clock.resume()
    assert clock.now() >= ClockMark.objects.get().clock


def test_a_worker_that_lags_catches_up_with_the_mark(marked):
    ClockMark.objects.update(clock=F("clock") + 100)
    clock.mark()
    assert clock.now() > marked + 99


def test_a_standby_takes_the_servers_time_at_once_and_is_not_pulled_back_by_a_slow_answer(marked):
    clock.follow(marked - 2, afresh=True)
    assert clock.now() < marked - 1
    clock.follow(marked + 100, afresh=False)
    clock.follow(marked + 98.5, afresh=False)
    assert clock.now() > marked + 99.9

import os
import subprocess
import sys
import time
from threading import Event

import psutil
import pytest

from accountability.roster.reading.limits import UnreadableFile, check_size
from accountability.server.offload import lanes
from accountability.server.offload.worker import Caps, Stopped, Worker
from tests.support.server import until


@pytest.fixture
def worker():
    yield (made := Worker(Caps(memory_mb=80, time_s=60)))
    made.close()


def test_results_and_refusals_come_back_from_one_process_whatever_it_prints(worker):
    pid = worker.call(os.getpid)
    worker.call(os.write, 1, b"noise")
    with pytest.raises(UnreadableFile, match="too large"):
        worker.call(check_size, 10**9)
    assert worker.call(os.getpid) == pid != os.getpid()


@pytest.mark.parametrize(
    ("program", "why"),
    [
        ("import time; held = b'x' * (100 << 20); time.sleep(60)", "more than 80 MB"),
        ("import os; os.abort()", "crashed"),
    ],
)
def test_a_call_that_takes_too_much_or_crashes_is_stopped_and_the_next_is_served(worker, program, why):
    with pytest.raises(Stopped, match=why):
        worker.call(exec, program)
    assert worker.call(abs, -1) == 1


def test_a_call_that_takes_too_long_is_stopped():
    with pytest.raises(Stopped, match=r"more than 0\.2 s"):
        Worker(Caps(80, 0.2)).call(time.sleep, 60)


def test_a_busy_worker_ends_with_its_parent():
    program = "from accountability.server.offload.worker import *; w = Worker(Caps(80, 99)); "
    program += "print(w.call(os.getpid), flush=True); w.call(time.sleep, 99)"
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    until(lambda: has_ended(child))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_lane_has_a_short_queue_drops_what_is_unwanted_and_lets_an_idle_worker_go(monkeypatch):
    monkeypatch.setattr(lanes, "IDLE_S", 0.01)
    lane, unwanted = lanes.Lane(), Event()
    running, *waiting = (lane.submit(time.sleep, 60, unwanted=unwanted) for _ in range(lanes.MOST_WAITING))
    with pytest.raises(Stopped, match="wait behind"):
        lane.submit(abs, 1)
    assert all(each.cancel() for each in waiting)
    unwanted.set()
    assert "no longer wanted" in str(running.exception())
    pid = lane.submit(os.getpid).result()
    until(lambda: not psutil.pid_exists(pid))

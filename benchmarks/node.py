"""Measures a node against its budget, and exits non-zero on a miss. The radio is simulated; all else is real.

python -m benchmarks.node [load] [faults] [backlog]
"""

import os
import re
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil

from benchmarks.node_bench import ADAPTERS, TAGS, Bench
from scanners import clock
from scanners.parcel import Parcel
from scanners.spool import Spool
from tests.scanners.rig import until
from tests.support.bluez import ibeacon, ibeacon_tag

Figure = tuple[str, float, float | None]  # what, its value, and the most that the budget allows
ADVERTS_PER_S, ONLINE_S, OUTAGE_S = 1000, 30, 20


def load(bench: Bench) -> Iterator[Figure]:
    node = bench.start_node()
    until(lambda: not bench.down())
    time.sleep(2)
    yield from _cost(bench, node, "linked", ONLINE_S, most_mb_per_h=20)
    yield from _delivery(bench, "linked")
    bench.server.kill()
    yield from _cost(bench, node, "server killed", OUTAGE_S, most_mb_per_h=200)
    bench.server.start()
    sent, lost, _ = bench.settle()
    yield f"server killed: adverts lost of {sent}", lost, 0
    peak_kb = re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{node.pid}/status").read_text())[0]
    yield "peak memory, MB", int(peak_kb) * 1024 / 1e6, 80


def _cost(bench: Bench, node: psutil.Process, phase: str, seconds: int, most_mb_per_h: int) -> Iterator[Figure]:
    cpu_s, written = sum(node.cpu_times()[:2]), node.io_counters().write_bytes
    bench.advertise(ADVERTS_PER_S, seconds)
    yield f"{phase}: % of one core", 100 * (sum(node.cpu_times()[:2]) - cpu_s) / seconds, 30
    yield (
        f"{phase}: disk writes, MB an hour",
        (node.io_counters().write_bytes - written) * 3.6e-3 / seconds,
        most_mb_per_h,
    )


def _delivery(bench: Bench, phase: str) -> Iterator[Figure]:
    sent, lost, delays_s = bench.settle()
    yield f"{phase}: adverts lost of {sent}", lost, 0
    yield f"{phase}: advert to server, median ms", 1000 * delays_s[len(delays_s) // 2], None
    yield f"{phase}: advert to server, p99 ms", 1000 * delays_s[int(len(delays_s) * 0.99)], 300


def faults(bench: Bench) -> Iterator[Figure]:
    bluez, one, both = bench.bluez, {"a-in"}, set(ADAPTERS)

    def plug_in() -> None:
        bluez.add_adapter("hci0", bench.addresses["a-in"])

    def stall(cure: str | None) -> Callable[[], None]:
        return lambda: setattr(bluez.radios["hci0"], "stalled", cure)

    def beacon() -> None:
        while not done.wait(0.1):
            bluez.advertise_many([(name, "C0:00:00:00:00:FF", -55, ibeacon(0, 0)) for name in ADAPTERS.values()])

    done = threading.Event()
    threading.Thread(target=beacon, daemon=True).start()
    node = bench.start_node(reference=ibeacon_tag(0, 0))
    trials = [
        ("unplugged", one, lambda: bluez.unplug("hci0"), plug_in),
        ("switched off", one, lambda: bluez.power("hci0", False, blocked=True), lambda: bluez.power("hci0", True)),
        ("stalled", one, stall("nothing"), stall(None)),
        ("bluetoothd killed", both, bluez.stop, bluez.start),
        ("bluetoothd frozen", both, bluez.freeze, bluez.thaw),
        ("node frozen", both, lambda: node.send_signal(signal.SIGSTOP), lambda: node.send_signal(signal.SIGCONT)),
    ]
    for name, deaf, begin, end in trials:
        until(lambda: not bench.down())
        shown_s, back_s = [], []
        for lasts_s in (0.5, 1.3, 4.1):  # each meets the node's polling and retries at another point
            time.sleep(1.5)
            shown_s.append(_seconds_until_down(bench, begin, deaf))
            time.sleep(lasts_s)
            back_s.append(_seconds_until_down(bench, end, set()))
        yield f"{name}: shown after, worst s", max(shown_s), 5
        yield f"{name}: back after, worst s", max(back_s), 10
    done.set()


def _seconds_until_down(bench: Bench, act: Callable[[], object], receivers: set[str]) -> float:
    started_at = clock.now()
    act()
    until(lambda: bench.down() == receivers, meanwhile=lambda: time.sleep(0.05))
    return clock.now() - started_at


def backlog(bench: Bench) -> Iterator[Figure]:
    """An hour of 200 adverts a second waits in the spool, and as many keep coming."""
    bench.stop_node()
    spool, start = Spool(bench.folder / "spool.db"), clock.now() - 3600
    for seq in range(7200):
        at = start + seq / 2
        heard = [("a-in", ibeacon_tag(1, n), -55 - hash((seq, n)) % 9, round(at - n / 200, 3)) for n in range(TAGS)]
        batch = {"boot": "outage", "seq": seq, "since": at - 0.5, "at": at, "receivers": {"a-in": True}}
        spool.put(Parcel(clock.clock_id(), {**batch, "sightings": heard}))
    spool.close()
    yield "backlog: spool for the hour, MB", (bench.folder / "spool.db").stat().st_size / 1e6, None
    started_at = clock.now()
    bench.start_node()
    until(lambda: not bench.down())
    time.sleep(1)
    bench.advertise(200, 10)
    yield from _delivery(bench, "while it drains")
    from accountability.storage.ingest.models import StoredBatch

    until(lambda: StoredBatch.objects.filter(boot="outage").count() == 7200, 900, lambda: time.sleep(1))
    yield "backlog: all stored after, s", clock.now() - started_at, None


def main(names: list[str]) -> int:
    parts = {part.__name__: part for part in (load, faults, backlog)}
    if set(names) - set(parts):
        sys.exit(__doc__)
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}")
    misses = 0
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        try:
            for name in names or parts:
                for what, value, most in parts[name](bench):
                    missed = most is not None and value > most
                    budget = "" if most is None else f"  {'MISSES' if missed else 'within'} {most}"
                    print(f"{what:48}{value:8.1f}{budget}", flush=True)
                    misses += missed
        finally:
            bench.close()
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Whole simulated fires, judged by where everyone really was. Every figure here is simulated.

With clear radio it exits 1 unless nobody is shown safe, no PAR is completed over anyone or refused wrongly, and no
uneventful hour has more than one false alert or one correction.
"""

import argparse
import sys
from collections import Counter
from functools import partial
from multiprocessing import Pool
from statistics import mean

from tests.fires.ground import ClearRadio, SimulatedRadio
from tests.fires.stories import play_bad_fire, play_quiet_hour

RADIOS = {"clear": ClearRadio, "simulated": SimulatedRadio}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fires", type=int, default=2000)
    parser.add_argument("--hours", type=int, default=50)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--radio", choices=RADIOS, default="clear")
    parser.add_argument("--processes", type=int, default=None)
    args = parser.parse_args()
    radio, first = RADIOS[args.radio], args.first_seed
    with Pool(args.processes) as pool:
        fires = pool.map(partial(play_bad_fire, radio=radio), range(first, first + args.fires), chunksize=5)
        hours = pool.map(partial(play_quiet_hour, radio=radio), range(first, first + args.hours), chunksize=1)
    missed = False
    for fault, title in (
        ("shown_safe", "someone sent in, and still in, is shown safe"),
        ("completed_over", "a PAR is completed, or the incident closed, over such a person"),
        ("refused", "everyone is out and has answered, and `complete` is refused"),
    ):
        found = {seed: said for seed, verdict in enumerate(fires, first) if (said := getattr(verdict, fault))}
        print(f"{len(found)} of {len(fires)} fires: {title}")
        for seed, said in list(found.items())[:8]:
            print(f"    seed {seed}: {said[0]}" + (f", and {len(said) - 1} more" if said[1:] else ""))
        missed |= bool(found)
    if hours:
        for title, counts in (
            ("false alerts", [verdict.alerts.total() for verdict in hours]),
            ("commands that only correct the board", [verdict.corrections for verdict in hours]),
        ):
            over = [seed for seed, count in enumerate(counts, first) if count > 1]
            print(f"{title} in an uneventful hour: mean {mean(counts):.2f}, worst {max(counts)};", end=" ")
            print(f"over 1 in {len(over)} of {len(hours)} hours", over[:8] or "")
            missed |= bool(over)
        print("    alerts:", dict(sum((verdict.alerts for verdict in hours), Counter())))
    return int(missed and args.radio == "clear")


if __name__ == "__main__":
    sys.exit(main())

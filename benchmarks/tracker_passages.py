"""Seeded passages through a simulated portal, each played to the live tracker. Every figure here is simulated.

A passage is one tag in one scenario. The rows count only exits that would end a stint, and the last counts every
`outside`. Exits 1 if any of the former is false, or under 95 % are found.
"""

import argparse
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count
from random import Random
from statistics import median

from accountability.practice.simulation.scenarios import SCENARIOS, down_outside_the_sill
from accountability.practice.simulation.trial import Kit, play, record
from accountability.tracking.scoring import Score
from accountability.tracking.walk import PoorWalk, calibrate

ROUNDS_A_KIT, WALKS_A_KIT, RFID_ROUNDS_PER_S = 4, 3, 20.0
LEAST_FOUND = 0.95


def walked(kit: Kit, seed: str, adverts_per_s: float, verdicts: Counter[str]) -> Kit:
    """The kit after its walk test, which is on other ground than any passage. A refused walk is tried again."""
    for attempt in range(WALKS_A_KIT):
        try:
            result = calibrate(*record(f"{seed}/walk{attempt}", kit, adverts_per_s))
        except PoorWalk:
            verdicts["refused"] += 1
        else:
            verdicts[result.placement] += 1
            return replace(kit, calibration=result.calibration)
    return kit


def row(name: str, passages: int, score: Score) -> str:
    delays_s = score.exit_delays_s
    found = f"{len(delays_s)} of {score.exits} | {median(delays_s):.1f} s" if delays_s else "– | –"
    errors = f"{len(score.false_exits_at)} | {found} | {len(score.left_outside_at)} | {score.false_entries}"
    return f"| {name.replace('_', ' ')} | {passages} | {errors} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--passages", type=int, default=10_000)
    parser.add_argument("--seed", default="0")
    parser.add_argument("--rates", type=float, nargs="+", default=[4, 5, 10], help="adverts a second, one for each kit")
    parser.add_argument("--uncalibrated", action="store_true", help="skip each kit's walk test")
    parser.add_argument("--rfid", action="store_true", help="passive UHF tags")
    args = parser.parse_args()
    total, any_outside = Score(), Score()
    scores: dict[str, Score] = defaultdict(Score)
    passages: Counter[str] = Counter()
    verdicts: Counter[str] = Counter()
    for round_number in count():
        if passages.total() >= args.passages:
            break
        seed = f"{args.seed}/{round_number}"
        if round_number % ROUNDS_A_KIT == 0:
            random = Random(seed)
            kit, rate = Kit.drawn(random), RFID_ROUNDS_PER_S if args.rfid else random.choice(args.rates)
            kit = kit if args.uncalibrated or args.rfid else walked(kit, seed, rate, verdicts)
        for scenario in SCENARIOS:
            for outcome in play(scenario, f"{seed}/{scenario.__name__}", kit, rate, args.rfid):
                passages[scenario.__name__] += 1
                # Someone down just beyond the sill needs help: `door` is right, and it is no missed exit.
                count_exits = scenario is not down_outside_the_sill
                for score in (scores[scenario.__name__], total):
                    score.add(outcome.truth, outcome.shown_in_a_stint, count_exits)
                any_outside.add(outcome.truth, outcome.shown, count_exits)
    print("| Simulated | Passages | False exits | Exits found | Median delay | Entries left outside | False entries |")
    print("|---" * 7 + "|")
    print(*(row(name, passages[name], score) for name, score in scores.items()), sep="\n")
    print(row("all", passages.total(), total))
    print(row("all, however faint", passages.total(), any_outside))
    print(f"\nWalk tests: {dict(verdicts) or 'none'}. Exits found: {len(total.exit_delays_s) / total.exits:.2%}.")
    return int(bool(total.false_exits_at) or len(total.exit_delays_s) < LEAST_FOUND * total.exits)


if __name__ == "__main__":
    sys.exit(main())

"""Whole simulated fires with an officer who makes mistakes, judged by where everyone really was.

Every figure here is simulated. It exits 1 if any fire shows a fault, or if uneventful hours have more than one false
alert each, on average.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from math import inf
from multiprocessing import Pool
from statistics import mean, median, quantiles
from time import monotonic

from accountability.core.commands import COMMANDS
from tests.fires.judge import FAULTS, Verdict
from tests.fires.officer import OFFICERS
from tests.fires.radio import KITS, RADIOS
from tests.fires.stories import Fire, play_fire, play_quiet_hour

MOST_FALSE_ALERTS = 1
SEEDS_SHOWN = 8


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fires", type=int, default=2000)
    parser.add_argument("--hours", type=int, default=50, help="uneventful hours")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--radio", choices=RADIOS, default="clear")
    parser.add_argument("--officer", choices=OFFICERS, default="fallible")
    parser.add_argument(
        "--receivers",
        choices=["mixed", *KITS],
        help="none; one at the command post, or at rehab; one portal; all of those and a second portal; or a draw for "
        "each fire. By default fires are mixed, and hours have all",
    )
    parser.add_argument("--minutes", type=float, default=inf, help="the most to spend on the fires, and on the hours")
    parser.add_argument("--processes", type=int, default=None)
    args = parser.parse_args()
    settings = {"radio": args.radio, "officer": args.officer}
    if args.receivers:
        settings["receivers"] = args.receivers
    fires = play(partial(play_fire, **settings), args.fires, args)
    hours = play(partial(play_quiet_hour, **settings), args.hours, args)
    held = True
    if fires:
        held &= print_faults(fires, "fires")
        print_flags(list(fires.values()))
        print_commands(list(fires.values()))
    if hours:
        held &= print_faults(hours, "hours", only_found=True)
        held &= print_false_alerts(list(hours.values()))
    return 0 if held else 1


def play(story: Callable[[int], Fire], how_many: int, args: argparse.Namespace) -> dict[int, Verdict]:
    seeds, verdicts = range(args.first_seed, args.first_seed + how_many), {}
    stop_at = monotonic() + 60 * args.minutes
    with Pool(args.processes) as pool:
        for seed, verdict in zip(seeds, pool.imap(partial(verdict_of, story), seeds), strict=True):
            verdicts[seed] = verdict
            if verdict.faults:
                print(f"seed {seed} shows a fault: {', '.join(verdict.faults)}", file=sys.stderr)
            if monotonic() > stop_at:
                break
    return verdicts


def verdict_of(story: Callable[[int], Fire], seed: int) -> Verdict:
    return story(seed).verdict


def print_faults(verdicts: dict[int, Verdict], what: str, only_found: bool = False) -> bool:
    for fault, title in FAULTS.items():
        found = {seed: verdict.faults[fault] for seed, verdict in verdicts.items() if fault in verdict.faults}
        if found or not only_found:
            print(f"{len(found)} of {len(verdicts)} {what}: {title}")
        for seed, said in list(found.items())[:SEEDS_SHOWN]:
            print(f"    seed {seed}: {next(iter(said.values()))}")
    return not any(verdict.faults for verdict in verdicts.values())


def print_flags(fires: list[Verdict]) -> None:
    unknowable = sum(fire.unknowable["completed_over"] for fire in fires)
    print(f"{unknowable} of {len(fires)} fires: it completes over someone of whom the board was misled or never told")
    print(f"{sum(bool(fire.trapped) for fire in fires)} fires trap someone whom the board could know of.")
    print("Seconds from the order until an alert names a trapped member:")
    flagged = [flag for fire in fires for flag in fire.flagged.values()]
    for title, flags in (
        ("with a tag and a portal", [flag for flag in flagged if flag.tracked]),
        ("without", [flag for flag in flagged if not flag.tracked]),
        ("all", flagged),
    ):
        if len(times_s := [flag.after_s for flag in flags]) > 1:
            tenth, *_ = quantiles(times_s, n=10)
            figures = f"mean {mean(times_s):.0f}, median {median(times_s):.0f}, first tenth within {tenth:.0f}"
            print(f"    {title}: {figures}, of {len(flags)}; by {dict(Counter(flag.by for flag in flags))}")


def print_commands(fires: list[Verdict]) -> None:
    taken = sum((fire.commands for fire in fires), Counter())
    print(f"{len(taken)} of {len(COMMANDS)} commands were taken; never {sorted(COMMANDS.keys() - taken.keys())}")
    print(f"Taps a fire: {taken.total() / len(fires):.0f}, of which {taken['undo'] / len(fires):.1f} are undos")
    print(f"Taps a fire that only correct the board: {mean(fire.corrections for fire in fires):.2f}")


def print_false_alerts(hours: list[Verdict]) -> bool:
    print(f"In each of {len(hours)} uneventful hours:")
    for title, alerts in (
        ("false alerts", [hour.false_alerts for hour in hours]),
        ("alerts about a company whose latest news the board lacked", [hour.fair_alerts for hour in hours]),
    ):
        counts = [kinds.total() for kinds in alerts]
        print(f"    {title}: mean {mean(counts):.2f}, worst {max(counts)}; in all {dict(sum(alerts, Counter()))}")
    print(f"    taps that only correct the board: mean {mean(hour.corrections for hour in hours):.2f}")
    return mean(hour.false_alerts.total() for hour in hours) <= MOST_FALSE_ALERTS


if __name__ == "__main__":
    sys.exit(main())

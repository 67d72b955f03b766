"""What each further receiver buys: the same simulated fires, played with each set-up. Every figure is simulated."""

import argparse
from statistics import mean, quantiles

from tests.fires.radio import KITS, RADIOS
from tests.fires.stories import play_fire


def row(kit: str, radio: str, seeds: range) -> str:
    ends, flagged_s, corrections, faults = [], [], [], 0
    for seed in seeds:
        fire = play_fire(seed, radio=radio, receivers=kit)
        tagged = (member for member in fire.server.scene.incident.everyone() if member.tags)
        ends += [stint.ended_by for member in tagged for stint in member.now.stints]
        flagged_s += [flag.after_s for flag in fire.verdict.flagged.values()]
        corrections.append(fire.verdict.corrections)
        faults += bool(fire.verdict.faults)
    by_tag = ends.count("tag") / (ends.count("tag") + ends.count("word"))
    quarter_s, median_s, _ = quantiles(flagged_s)
    named = f"{quarter_s:.0f} s; {median_s:.0f} s, of {len(flagged_s)}"
    return f"| {kit} | {by_tag:.0%} | {named} | {mean(corrections):.1f} | {faults} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fires", type=int, default=60)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--radio", choices=RADIOS, default="simulated")
    args = parser.parse_args()
    print(
        "| Receivers | Tagged members shown out by tag first | Until a trapped member is named: first quarter; median "
        "| Taps a fire that only correct the board | Fires with a fault |\n|---|---|---|---|---|"
    )
    for kit in KITS:
        print(row(kit, args.radio, range(args.first_seed, args.first_seed + args.fires)), flush=True)


if __name__ == "__main__":
    main()

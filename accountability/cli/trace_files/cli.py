"""`parboard portal replay` and `parboard portal calibrate`."""

import argparse
import csv
import json
import sys
from pathlib import Path

from accountability.cli.trace_files.files import read_calibration, read_trace, read_truth
from accountability.tracking.replay import replay
from accountability.tracking.walk import calibrate


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard portal", description="Work with recordings of one portal.")
    actions = parser.add_subparsers(dest="action", required=True)
    replaying = actions.add_parser("replay", help="print t,tag,place at each of the tracker's changes of place")
    replaying.add_argument("--calibration", type=Path, metavar="FILE", help="what `portal calibrate` printed")
    replaying.add_argument("trace", type=Path, metavar="TRACE.csv", help="columns t,tag,side,rssi, in order of t")
    walking = actions.add_parser(
        "calibrate", help="print a walk's calibration as JSON, and a verdict on standard error"
    )
    walking.add_argument("trace", type=Path, metavar="WALK.csv", help="columns t,tag,side,rssi, in order of t")
    walking.add_argument("truth", type=Path, metavar="WALK.truth.csv", help="columns t,tag,place")
    args = parser.parse_args(argv)
    if args.action == "replay":
        _replay(args.trace, args.calibration)
    else:
        _calibrate(args.trace, args.truth)
    return 0


def _replay(trace: Path, calibration: Path | None) -> None:
    changes = replay(read_trace(trace), read_calibration(calibration) if calibration else None)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(("t", "tag", "place"))
    writer.writerows(changes)


def _calibrate(trace: Path, truth: Path) -> None:
    result = calibrate(read_trace(trace), read_truth(truth))
    print(json.dumps(result.calibration.to_json(), indent=2))
    print(*result.verdict, sep="\n", file=sys.stderr)

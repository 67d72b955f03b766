"""`parboard verify`."""

import argparse
import re
import sys

from accountability.errors import ParboardError
from accountability.printable import printable
from accountability.storage.home import open_home


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard verify", description="Check the journals' hash chains.")
    parser.add_argument("number", nargs="?", help="one incident, such as 2026-0007 (default: all)")
    parser.add_argument("--hash", type=_hash, help="a hash from a printed report, which the journal must still hold")
    options = parser.parse_args(argv)
    open_home()

    from accountability.storage.journal.models import Incident, Line
    from accountability.storage.journal.verify import missing_incidents, verify

    incidents = Incident.objects.order_by("id")
    gone = missing_incidents()
    if options.number:
        incidents, gone = incidents.filter(number=options.number), [n for n in gone if n == options.number]
        if not incidents and not gone:
            raise ParboardError(f"no incident has the number {options.number!r}")
    problems = [f"{number}: the whole incident is missing" for number in gone]
    for incident in incidents:
        if found := verify(incident):
            problems += [f"{incident.number}: {problem}" for problem in found]
        else:
            print(printable(f"{incident.number}: {incident.seq} entries intact, last hash {incident.head}"))
    if options.hash:
        if line := Line.objects.filter(incident__in=incidents, hash__startswith=options.hash).first():
            print(f"{line.incident.number}: the given hash is that of entry {line.seq}")
        else:
            problems.append(f"no entry has the hash {options.hash}: it is mistyped, or the journal was rewritten")
    if not incidents and not problems:
        print("There are no incidents to check.")
    for problem in problems:
        print(printable(problem), file=sys.stderr)
    return 1 if problems else 0


def _hash(typed: str) -> str:
    digits = "".join(typed.lower().split())
    if not re.fullmatch(r"[0-9a-f]{16,64}", digits):
        raise argparse.ArgumentTypeError("give the hash's 64 hexadecimal digits, or at least its first 16")
    return digits

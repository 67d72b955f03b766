"""`parboard roster check|import|export`."""

import argparse
import json
import sys
from collections.abc import Collection
from pathlib import Path

from accountability.errors import ParboardError
from accountability.printable import printable
from accountability.roster.reading.claims import passes
from accountability.roster.reading.headings import FIELDS
from accountability.roster.reading.limits import MOST_BYTES
from accountability.roster.reading.reader import examine
from accountability.roster.reading.result import Choices, Reading, RosterRefused
from accountability.roster.spelling.qualifications import QUALIFICATIONS
from accountability.roster.spelling.ranks import ROLE_NAMES
from accountability.roster.spelling.text import words
from accountability.roster.spelling.units import canonical_unit

_ADVICE = {
    "ranks": f'Say what a rank means with --rank "RANK=ROLE". The roles are {", ".join(ROLE_NAMES)}.',
    "statuses": 'Say what a duty status means with --status "CODE=on" or "CODE=off".',
    "qualifications": 'Say what a qualification means with --qualification "TEXT=interior", exterior or junior.',
    "companies": 'Say which company is meant with --company "TEXT=COMPANY", or "TEXT=none".',
    "rides": 'Say which company a member rides with --rides "ID=COMPANY".',
}


def main(argv: list[str]) -> int:
    options = _parser().parse_args(argv)
    options.run(options)
    return 0


def _parser() -> argparse.ArgumentParser:
    reads = argparse.ArgumentParser(add_help=False)
    add = reads.add_argument
    add("file", metavar="FILE", help="CSV, TSV or a workbook; - for standard input")
    add(
        "--column",
        action="append",
        default=[],
        metavar="HEADING=FIELD",
        help=f"by heading or number: {', '.join(FIELDS)}",
    )
    add("--rank", action="append", default=[], metavar="RANK=ROLE", help=f"what a rank means: {', '.join(ROLE_NAMES)}")
    add("--status", action="append", default=[], metavar="CODE=on|off", help="whether a duty code means on or off duty")
    add("--qualification", action="append", default=[], metavar="TEXT=KIND", help=", ".join(QUALIFICATIONS))
    add("--company", action="append", default=[], metavar="TEXT=COMPANY", help="which company the file means by this")
    add("--rides", action="append", default=[], metavar="ID=COMPANY", help="for a member listed on two at once")
    add("--blank-company", choices=["above", "none"], default="", help="what a blank company cell means")
    add("--ids-from-names", action="store_true", help="make an id from the name where there is none")
    add("--header-row", type=int, metavar="N", help="the row of headings; 0 if there is none")
    add("--sheet", default="", help="read only this sheet")
    add("--encoding", default="", help="of a text file that does not mark its own, such as cp1250")

    parser = argparse.ArgumentParser(prog="parboard roster", description="Check, import and export rosters.")
    commands = parser.add_subparsers(required=True, metavar="check|import|export")
    check = commands.add_parser("check", parents=[reads], help="print what an import would read, storing nothing")
    check.set_defaults(run=_check)
    load = commands.add_parser("import", parents=[reads], help="bring the roster into line with a file, all or nothing")
    load.add_argument("--dry-run", action="store_true", help="print the changes without making them")
    load.add_argument(
        "--missing", choices=["keep", "off-duty", "remove"], default="keep", help="for members not in the file"
    )
    load.add_argument(
        "--replace-tags", action="store_true", help="make spares of members' tags that the file does not list"
    )
    load.set_defaults(run=_import)
    export = commands.add_parser("export", help="write the roster as a file that imports again")
    export.add_argument(
        "file", metavar="FILE", nargs="?", default="-", help=".xlsx or .csv (default: CSV on standard output)"
    )
    export.set_defaults(run=_export)
    return parser


def _check(options: argparse.Namespace) -> None:
    reading = _read(options.file, _with_remembered(_choices(options)))
    print(json.dumps(reading.to_json(), indent=1 if sys.stdout.isatty() else None))


def _with_remembered(choices: Choices) -> Choices:
    """As an import would read it. Where there is no home yet, none is made."""
    from accountability.storage.home import DATABASE, home_dir, is_embedded, open_home

    if is_embedded() and not (home_dir() / DATABASE).exists():
        return choices
    open_home()
    from accountability.roster.importing import meanings

    return meanings.recall(choices)


def _import(options: argparse.Namespace) -> None:
    from accountability.storage.home import open_home

    choices = _choices(options)
    open_home()
    from accountability.roster.importing import meanings
    from accountability.roster.importing.apply import import_reading
    from accountability.roster.importing.plan import Plan, Scope

    reading = _read(options.file, meanings.recall(choices))
    scope = Scope(options.missing, options.replace_tags)
    plan = Plan(reading, scope) if options.dry_run else import_reading(reading, scope, choices)
    if plan.problems:
        raise RosterRefused(plan.problems)
    lines = [f"{step.kind:8}{step.subject}: {step.detail}".removesuffix(": ") for step in plan.steps]
    lines += [f"{'skipped':8}{remark}" for remark in reading.skipped] + [f"{'note':8}{note}" for note in plan.notes]
    lines.append(f"{plan.forecast()} Nothing was stored." if options.dry_run else plan.summary())
    encoding = sys.stdout.encoding or "utf-8"
    print(printable("\n".join(lines)).replace("→", "->").encode(encoding, "backslashreplace").decode(encoding))


def _export(options: argparse.Namespace) -> None:
    from accountability.storage.home import open_home

    suffix = Path(options.file).suffix.lower()
    if options.file != "-" and suffix not in (".csv", ".xlsx"):
        raise ParboardError(f"{options.file} should end in .csv or .xlsx")
    open_home()
    from accountability.roster.exporting import export_csv, export_xlsx

    data = export_xlsx() if suffix == ".xlsx" else export_csv()
    if options.file == "-":
        sys.stdout.buffer.write(data)
    else:
        Path(options.file).write_bytes(data)


def _read(file: str, choices: Choices) -> Reading:
    with sys.stdin.buffer if file == "-" else Path(file).open("rb") as source:
        reading = examine(source.read(MOST_BYTES + 1), choices)
    if reading.problems:
        raise RosterRefused(reading.problems, _advice(reading))
    for note in reading.notes:
        print(f"note: {note}", file=sys.stderr)
    return reading


def _advice(reading: Reading) -> str:
    advice = [_ADVICE[kind] for kind in reading.asked]
    if any("no column" in why or "choose one" in why for _, why in reading.problems):
        advice.append(
            'Say what a column holds with --column "HEADING=FIELD"; --help lists the fields and other options.'
        )
    return "\n".join(advice)


def _choices(options: argparse.Namespace) -> Choices:
    columns = _pairs(options.column, "--column", FIELDS)
    return Choices(
        encoding=options.encoding,
        sheet=options.sheet,
        header_row=options.header_row,
        columns={f"column {key}" if key.isdecimal() else key: field for key, field in columns.items()},
        ranks=_pairs(options.rank, "--rank", ROLE_NAMES),
        statuses=_pairs(options.status, "--status", ("on", "off")),
        qualifications=_pairs(options.qualification, "--qualification", QUALIFICATIONS),
        companies=_companies(options.company, "--company"),
        rides=_companies(options.rides, "--rides"),
        blank_company=options.blank_company,
        ids_from_names=options.ids_from_names,
    )


def _companies(given: list[str], flag: str) -> dict[str, str]:
    pairs = {}
    for pair in given:
        text, _, company = pair.rpartition("=")
        if not words(text) or not passes(canonical_unit, company):
            raise ParboardError(f"{flag} {pair!r} should be some text, then =, then one company")
        pairs[words(text)] = canonical_unit(company)
    return pairs


def _pairs(given: list[str], flag: str, allowed: Collection[str]) -> dict[str, str]:
    pairs = {}
    for pair in given:
        text, _, meaning = pair.rpartition("=")
        if not words(text) or meaning.strip().lower() not in allowed:
            raise ParboardError(f"{flag} {pair!r} should be some text, then =, then one of {', '.join(allowed)}")
        pairs[words(text)] = meaning.strip().lower()
    return pairs

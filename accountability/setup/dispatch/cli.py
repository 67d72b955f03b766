"""`parboard dispatch read`: what a page says, storing nothing."""

import argparse
import json
import sys
from pathlib import Path

from accountability.setup.dispatch.reading.message import MOST_BYTES, read_page


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard dispatch", description="Read dispatch pages.")
    read = parser.add_subparsers(required=True).add_parser("read", help="print what a page says, storing nothing")
    read.add_argument("file", help="a page as text, HTML, JSON or an e-mail (.eml); - for standard input")
    file = parser.parse_args(argv).file
    with sys.stdin.buffer if file == "-" else Path(file).open("rb") as page:
        print(json.dumps(read_page(page.read(MOST_BYTES + 1)).to_json(), indent=2))
    return 0

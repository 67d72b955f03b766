"""`parboard policy`: list, show, check and start policy packs. It needs no database."""

import argparse
import io
import sys
from pathlib import Path
from typing import TextIO

from accountability.errors import ParboardError
from accountability.printable import printable
from accountability.setup.department.packs import copy_pack
from accountability.storage.home import home_dir, prepare_home
from policies.advice import advise, find_slips
from policies.errors import PolicyError
from policies.loader import DEFAULT, SHIPPED, find_pack, find_packs, strays, survey
from policies.outline import outline
from policies.reader import read_policy, read_text


def main(argv: list[str]) -> int:
    args = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a pack may hold letters that the terminal lacks
    try:
        return int(args.run(args))
    except PolicyError as error:
        raise ParboardError(printable(str(error))) from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "parboard policy", description="Policy packs: a department's procedure, as a file."
    )
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    actions.add_parser("list", help="name every pack, with its orders").set_defaults(run=_list)

    show = actions.add_parser("show", help="print a pack in plain words, with the source of each part")
    show.add_argument("pack", metavar="NAME|FILE")
    show.add_argument("--file", action="store_true", help="print the file itself, with its comments")
    show.set_defaults(run=_show)

    check = actions.add_parser("check", help="find the mistakes in a pack, or in all of them")
    check.add_argument("packs", nargs="*", metavar="NAME|FILE")
    check.set_defaults(run=_check)

    new = actions.add_parser("new", help="copy a pack into the home, to be edited")
    new.add_argument("name", metavar="NAME")
    new.add_argument("--from", dest="model", default=DEFAULT, metavar="NAME|FILE", help=f"default: {DEFAULT}")
    new.set_defaults(run=_new)
    return parser


def _say(words: object, file: TextIO | None = None) -> None:
    """A pack may come from another department, with codes that a terminal would obey."""
    print(printable(str(words)), file=file)


def _own_folder() -> Path:
    return home_dir() / "policies"


def _locate(pack: str) -> Path:
    path = Path(pack)
    if pack.lower() not in find_packs(_own_folder()) and (path.is_file() or path.suffix or path.name != pack):
        return path
    return find_pack(pack, _own_folder())


def _list(args: argparse.Namespace) -> int:
    paths, shipped = find_packs(_own_folder()), find_packs()
    sound, broken = survey(_own_folder())
    width = max(map(len, [*paths, *broken]))
    for policy in sound:
        own = "yours, in place of the shipped one" if policy.name in shipped else "yours"
        _say(f"{policy.name:{width}}  {policy.title} ({'shipped' if paths[policy.name].parent == SHIPPED else own})")
        _say(f"{'':{width}}  {'; '.join(f'{kind}: {order.name}' for kind, order in policy.orders.items())}")
    for name in broken:
        _say(f"{name:{width}}  CANNOT BE USED: `parboard policy check{f' {name}' * (name in paths)}` says why")
    _say(f"\nYour own packs go in {_own_folder()}")
    return 0


def _show(args: argparse.Namespace) -> int:
    path = _locate(args.pack)
    _say(read_text(path).rstrip() if args.file else outline(read_policy(path)))
    return 0


def _check(args: argparse.Namespace) -> int:
    paths = [_locate(pack) for pack in args.packs] or list(find_packs(_own_folder()).values())
    status = max(_check_one(path) for path in paths)
    for name, error in strays(_own_folder()).items():
        if not args.packs or (_own_folder() / name).resolve() in [path.resolve() for path in paths]:
            _say(error, file=sys.stderr)
            status = 1
    return status


def _check_one(path: Path) -> int:
    try:
        policy = read_policy(path)
    except PolicyError as error:
        _say(error, file=sys.stderr)
        return 1
    slips = find_slips(policy)
    for slip in slips:
        _say(f"{path}: {slip}", file=sys.stderr)
    _say(f"{policy.name}: {'can be used, but needs mending' if slips else 'no mistakes'}")
    for note in advise(policy):
        _say(f"  note: {note}")
    return int(bool(slips))


def _new(args: argparse.Namespace) -> int:
    name, model = args.name.lower().removesuffix(".toml"), _locate(args.model)
    path = copy_pack(model, name, prepare_home() / "policies")
    _say(path)
    _say(f"Edit that file, then run: parboard policy check {name}", file=sys.stderr)
    return 0

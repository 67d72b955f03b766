"""The `parboard-scanner` command."""

import argparse
import asyncio
import io
import logging
import math
import os
import platform
import signal
import sys
from collections.abc import Awaitable, Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from scanners import console
from scanners.config import DEFAULT_PATH, load_config
from scanners.errors import NodeError


def main(argv: Sequence[str] | None = None) -> int:
    argv = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a receiver's name may be more than the terminal can show
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if platform.system() != "Linux":
            raise NodeError("A node needs Linux: macOS hides Bluetooth addresses, and Windows uses one adapter only.")
        if argv[:1] == ["pair"]:
            return int(import_module("scanners.pairing").main(argv[1:]))
        return _dispatch(_parser().parse_args(argv))
    except NodeError as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as in `listen | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="parboard-scanner", description="A Parboard scanner node.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {version('parboard')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands.add_parser("pair", help="join a server with a code from the board, and write the configuration")
    run = commands.add_parser("run", help="hear tags and send them to the server")
    doctor = commands.add_parser("doctor", help="check the receivers, the spool and the link, and say how to mend them")
    listen = commands.add_parser("listen", help="show tags live, sending nothing; needs no configuration")
    for command in (run, doctor, listen):
        command.add_argument("--config", type=Path, metavar="NODE.toml", help=f"default: {DEFAULT_PATH}")
    doctor.add_argument("--seconds", type=_seconds, default=12.0, help="how long to listen (default: 12)")
    doctor.add_argument(
        "--interval-ms",
        dest="interval_s",
        type=_interval_s,
        metavar="N",
        help="how often the nearest tag sends (default: work it out)",
    )
    listen.add_argument("--seconds", type=_seconds, default=math.inf, help="stop after this long")
    listen.add_argument("--addresses", action="store_true", help="show every device by its address, to enrol one")
    return parser


def _seconds(text: str) -> float:
    try:
        if float(text) >= 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, 1 or more")


def _interval_s(text: str) -> float:
    if not (text.isascii() and text.isdigit() and 20 <= int(text) <= 10_240):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of milliseconds from 20 to 10240")
    return int(text) / 1000


def _dispatch(options: argparse.Namespace) -> int:
    path = options.config or DEFAULT_PATH
    logging.basicConfig(format="%(message)s", level=logging.ERROR, handlers=[console.LogHandler()])
    if options.command == "doctor":
        from scanners.doctor import doctor

        return 0 if asyncio.run(doctor(load_config(path), path, options.seconds, options.interval_s)) else 1
    if options.command == "listen":
        from scanners.listen import listen

        config = load_config(path) if options.config or os.access(path, os.R_OK) else None
        asyncio.run(_until_stopped(listen(config, options.seconds, addresses=options.addresses)))
        return 0
    from scanners.node import run_node

    logging.getLogger("scanners").setLevel(logging.INFO)
    with console.never_blocking():
        asyncio.run(_until_stopped(run_node(load_config(path))))
    return 0


async def _until_stopped(work: Awaitable[None]) -> None:
    task = asyncio.ensure_future(work)
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, task.cancel)
    await asyncio.wait([task])
    if not task.cancelled():
        task.result()

"""`parboard-scanner pair`: from a code on the nodes page to a working configuration."""

import argparse
import asyncio
import ipaddress
import re
import socket
from contextlib import aclosing
from pathlib import Path

from scanners.config import DEFAULT_PATH
from scanners.errors import NodeError
from scanners.pairing.choosing import choose_kinds
from scanners.pairing.code import NO_AUTHORITY, Code
from scanners.pairing.discovery import find_servers
from scanners.pairing.files import check_writable, write_config
from scanners.pairing.handshake import Server, check_server, claim_token, read_url
from scanners.pairing.wire import PairRequest
from scanners.sources.base import Deaf
from scanners.sources.bluez import list_adapters

NAME_CHARS = 40


def pair(argv: list[str]) -> int:
    options = _parser().parse_args(argv)
    code = Code.read("".join(options.code))
    name = " ".join(options.name.split())
    if not 0 < len(name) <= NAME_CHARS or not name.isprintable():
        raise NodeError(f"--name: it must have 1 to {NAME_CHARS} printable characters.")
    check_writable(options.config, options.force)
    adapters = {} if options.no_ble else _receivers(name)

    if options.server:
        server = check_server(read_url(options.server), code, typed=True)
        lasting_url = server.url
    else:
        server, lasting_url = asyncio.run(_discover(code, options.wait, list(map(str, options.interface))))
    receivers = asyncio.run(choose_kinds(adapters))
    token = claim_token(server, PairRequest(secret=code.secret, name=name, receivers=list(adapters)))
    try:
        write_config(options.config, server._replace(url=lasting_url), token, receivers)
    except OSError as error:
        raise NodeError(f"Cannot write {options.config}: {error.strerror}. Mend that, then use a new code.") from None

    print(f"Paired with {lasting_url} as {name}, and wrote {options.config}.")
    for receiver in receivers:
        print(f"  receiver {receiver.id}: adapter {receiver.adapter}")
    if not adapters:
        print("Add a [[receiver]] table to that file for each reader.")
    start = f"parboard-scanner run --config {options.config}"
    print(
        f"Start the node with: {'sudo systemctl restart parboard-scanner' if options.config == DEFAULT_PATH else start}"
    )
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="parboard-scanner pair", description="Join this node to a server.")
    parser.add_argument("code", nargs="+", metavar="CODE", help="from the server's nodes page")
    parser.add_argument("--server", metavar="ADDRESS", help="the server's address (default: find it by mDNS)")
    parser.add_argument(
        "--name", default=socket.gethostname().partition(".")[0][:NAME_CHARS], help="default: the host name"
    )
    parser.add_argument("--config", type=Path, default=DEFAULT_PATH, metavar="FILE", help=f"default: {DEFAULT_PATH}")
    parser.add_argument("--force", action="store_true", help="replace an existing configuration")
    parser.add_argument("--no-ble", action="store_true", help="look for no Bluetooth adapter: for an RFID node")
    parser.add_argument("--wait", type=float, default=10, metavar="SECONDS", help="how long to search (default: 10)")
    parser.add_argument(
        "--interface",
        type=ipaddress.IPv4Address,
        action="append",
        default=[],
        metavar="ADDRESS",
        help="search only from this address of the node",
    )
    return parser


def _receivers(name: str) -> dict[str, str]:
    """Each is named by the end of its address, which stays the same when `hci0` and `hci1` change places."""
    advice = "Mend that and pair again with the same code, or add --no-ble for a node with only RFID readers."
    try:
        addresses = sorted(adapter.address for adapter in asyncio.run(list_adapters()))
    except Deaf as error:
        raise NodeError(f"{str(error).rstrip('.')}. {advice}") from None
    if not addresses:
        raise NodeError(f"No Bluetooth adapter is plugged in, or a running node holds them all. {advice}")
    if len(set(addresses)) < len(addresses):
        raise NodeError(f"Two adapters have the same address, so they cannot be told apart. Replace one. {advice}")
    digits = [address.replace(":", "").lower() for address in addresses]
    length = 4 if len({each[-4:] for each in digits}) == len(digits) else 12
    prefix = re.sub(r"\W+", "-", name.lower()).strip("-") or "node"
    return {f"{prefix}-{each[-length:]}": address for each, address in zip(digits, addresses, strict=True)}


async def _discover(code: Code, wait_s: float, interfaces: list[str]) -> tuple[Server, str]:
    if code.is_for(NO_AUTHORITY):
        raise NodeError("This code is from a server that was not started with --lan. Give its address with --server.")
    refusals = []
    async with aclosing(find_servers(wait_s, interfaces)) as servers:
        async for found in servers:
            try:
                server = await asyncio.to_thread(check_server, found.url, code, typed=False)
            except NodeError as error:
                refusals.append(str(error))
            else:
                return server, await asyncio.to_thread(found.lasting_url)
    raise NodeError(
        "\n".join(refusals)
        or f"No server answered in {wait_s:g} s. Check that this node is on its network, or give --server ADDRESS."
    )

"""Announces a `--lan` server by mDNS, so that a node can pair with no address typed."""

import asyncio
import ipaddress
import logging
import os

from zeroconf import Error as ZeroconfError
from zeroconf import IPVersion, ServiceInfo
from zeroconf.asyncio import AsyncZeroconf

from accountability.server import listening
from accountability.server.lan.addresses import lan_addresses
from accountability.server.lan.authority import lasting_name
from scanners.pairing.wire import SERVICE

log = logging.getLogger(__name__)

RECHECK_S = 2.0


async def run() -> None:
    setting = os.environ.get("PARBOARD_MDNS", "").strip().lower()
    if setting != "off":
        try:
            chosen = [str(ipaddress.IPv4Address(text)) for text in setting.replace(",", " ").split()]
        except ValueError:
            log.warning("Not announcing by mDNS: PARBOARD_MDNS is %r, but must be off or IPv4 addresses.", setting)
        else:
            await _keep_announcing(chosen)


async def _keep_announcing(chosen: list[str]) -> None:
    """A vehicle's server often starts before its Wi-Fi does, and its address and port may change while it runs."""

    def present() -> tuple[int | None, list[str]]:
        port = listening.lan_port
        return port, (chosen or [str(address) for address in lan_addresses()]) if port else []

    warned = False
    while True:
        port, addresses = announced = present()
        if port and addresses and (name := (lasting_name() or "").removesuffix(".local")):
            info = ServiceInfo(SERVICE, f"{name}.{SERVICE}", port, server=f"{name}.local.", parsed_addresses=addresses)
            try:
                async with AsyncZeroconf(list(addresses), ip_version=IPVersion.V4Only) as mdns:
                    await (await mdns.async_register_service(info, allow_name_change=True))
                    while present() == announced:  # noqa: ASYNC110 (no event tells of a new address)
                        await asyncio.sleep(RECHECK_S)
                continue
            except (OSError, ZeroconfError) as error:
                if not warned:
                    log.warning("Cannot announce by mDNS, so pair nodes with --server: %r", error)
                warned = True
        await asyncio.sleep(RECHECK_S)

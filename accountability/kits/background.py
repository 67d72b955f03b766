"""Announces a `--lan` server by mDNS, so that a node can pair with no address typed."""

import asyncio
import ipaddress
import logging
import os

from zeroconf import Error as ZeroconfError
from zeroconf import IPVersion, ServiceInfo
from zeroconf.asyncio import AsyncZeroconf

from accountability import listening
from accountability.lan.addresses import lan_addresses
from accountability.lan.authority import lasting_name
from scanners.pairing.wire import SERVICE

log = logging.getLogger(__name__)

RECHECK_S = 5.0


async def run() -> None:
    setting = os.environ.get("PARBOARD_MDNS", "").strip().lower()
    if (port := listening.lan_port) and setting != "off" and (host := lasting_name()):
        try:
            chosen = [str(ipaddress.IPv4Address(text)) for text in setting.replace(",", " ").split()]
        except ValueError:
            log.warning("Not announcing by mDNS: PARBOARD_MDNS is %r, but must be off or IPv4 addresses.", setting)
        else:
            await _keep_announcing(host.removesuffix(".local"), port, chosen)


async def _keep_announcing(name: str, port: int, chosen: list[str]) -> None:
    """A vehicle's server often starts before its Wi-Fi does, and its address may change while it runs."""

    def present() -> list[str]:
        return chosen or [str(address) for address in lan_addresses()]

    warned = False
    while True:
        if addresses := present():
            info = ServiceInfo(SERVICE, f"{name}.{SERVICE}", port, server=f"{name}.local.", parsed_addresses=addresses)
            try:
                async with AsyncZeroconf(list(addresses), ip_version=IPVersion.V4Only) as mdns:
                    await (await mdns.async_register_service(info, allow_name_change=True))
                    while present() == addresses:  # noqa: ASYNC110 (no event tells of a new address)
                        await asyncio.sleep(RECHECK_S)
                continue
            except (OSError, ZeroconfError) as error:
                if not warned:
                    log.warning("Cannot announce by mDNS, so pair nodes with --server: %r", error)
                warned = True
        await asyncio.sleep(RECHECK_S)

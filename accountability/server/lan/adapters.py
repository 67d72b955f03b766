"""This computer's network adapters, ranked by how likely a tablet is to be on the same network."""

import ipaddress
import re
from dataclasses import dataclass
from enum import IntEnum

import ifaddr
import psutil


class Reach(IntEnum):
    """The likeliest first."""

    LOCAL_NETWORK = 0
    PUBLIC_NETWORK = 1
    NO_ROUTER = 2  # a self-assigned address, as on a bare cable between two computers
    MODEM = 3
    VPN = 4
    VIRTUAL_MACHINES = 5
    NOT_CONNECTED = 6

    @property
    def label(self) -> str:
        return "VPN" if self is Reach.VPN else self.name.lower().replace("_", " ")


# Each has Linux's and macOS's device names, and then words from Windows' names and descriptions.
# Windows' own hotspot is a "Wi-Fi Direct Virtual Adapter", so the word "virtual" alone says nothing.
NAMES = {
    Reach.VPN: (
        r"^(tun|tap|utun|wg|zt|ipsec|gpd|cscotun|nordlynx)"
        r"|vpn|tap-windows|wireguard|wintun|tailscale|zerotier|anyconnect|pangp|fortinet|juniper|netmotion|sonicwall|zscaler"
    ),
    Reach.MODEM: r"^(ww|ppp|rmnet|pdp_ip)|cellular|mobile broadband|modem|wwan|\blte\b",
    Reach.VIRTUAL_MACHINES: (
        r"^(docker|br-|virbr|veth|lxcbr|lxdbr|podman|cni|vboxnet|vmnet|vmenet)|hyper-v virtual|wsl|virtualbox|vmware"
    ),
}
POINT_TO_POINT_PREFIX = 30  # a network this small has no room for a tablet


@dataclass(frozen=True)
class Connection:
    address: ipaddress.IPv4Address
    name: str
    reach: Reach


def connections() -> list[Connection]:
    """Each IPv4 address but loopback, the likeliest first."""
    down = {name for name, status in psutil.net_if_stats().items() if not status.isup}
    found = [
        Connection(address, ip.nice_name, Reach.NOT_CONNECTED if ip.nice_name in down else _reach(adapter, ip, address))
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
        if ip.is_IPv4 and not (address := ipaddress.IPv4Address(ip.ip)).is_loopback
    ]
    return sorted(found, key=lambda connection: connection.reach)


def _reach(adapter: ifaddr.Adapter, ip: ifaddr.IP, address: ipaddress.IPv4Address) -> Reach:
    # On Windows the adapter has the maker's description, and the address has the name that Settings shows.
    for reach, pattern in NAMES.items():
        if any(re.search(pattern, name, re.IGNORECASE) for name in (adapter.nice_name, ip.nice_name)):
            return reach
    if ip.network_prefix >= POINT_TO_POINT_PREFIX:
        return Reach.VPN
    if address.is_link_local:
        return Reach.NO_ROUTER
    return Reach.LOCAL_NETWORK if address.is_private else Reach.PUBLIC_NETWORK

"""Adapters as ifaddr reports them on each system."""

from types import SimpleNamespace

import ifaddr
import psutil
import pytest

from accountability.server import listening
from accountability.server.lan.addresses import lan_addresses
from accountability.storage import this_computer

WIFI = ("Intel(R) Wi-Fi 6 AX201 160MHz", "Wi-Fi", "192.168.8.20", 24)
OTHERS = [
    ("Hyper-V Virtual Ethernet Adapter", "vEthernet (WSL)", "172.28.16.1", 20),
    ("VirtualBox Host-Only Ethernet Adapter", "Ethernet 3", "192.168.56.1", 24),
    ("TAP-Windows Adapter V9", "Local Area Connection", "10.8.0.6", 24),
    ("PANGP Virtual Ethernet Adapter", "Ethernet 4", "10.20.0.9", 32),
    ("An unheard-of tunnel", "Ethernet 5", "10.30.0.9", 32),
    ("Generic Mobile Broadband Adapter", "Cellular", "10.171.4.3", 24),
    ("Sierra Wireless EM7455", "Ethernet 6", "100.72.1.4", 24),
    ("Realtek PCIe GbE Family Controller", "Unplugged", "192.168.1.50", 24),
    ("Realtek USB GbE Family Controller", "Ethernet 2", "169.254.3.3", 16),
    *((name, name, "10.9.0.2", 24) for name in ("docker0", "wg0", "tun0", "utun3", "wwan0", "tailscale0", "vmnet8")),
]


@pytest.fixture
def plug_in(monkeypatch):
    def plug(*adapters):
        found = [ifaddr.Adapter("", maker, [ifaddr.IP(ip, prefix, name)]) for maker, name, ip, prefix in adapters]
        monkeypatch.setattr(ifaddr, "get_adapters", lambda: found)
        monkeypatch.setattr(psutil, "net_if_stats", lambda: {"Unplugged": SimpleNamespace(isup=False)})

    yield plug
    this_computer.change(lan_address="")


@pytest.mark.parametrize("other", OTHERS, ids=lambda other: other[0])
def test_the_wifi_comes_first_and_no_address_is_dropped(plug_in, other):
    plug_in(("lo", "lo", "127.0.0.1", 8), other, WIFI)
    assert list(map(str, lan_addresses())) == [WIFI[2], other[2]]


def test_windows_own_hotspot_is_a_real_network(plug_in):
    plug_in(OTHERS[5], ("Microsoft Wi-Fi Direct Virtual Adapter #2", "Local Area Connection* 2", "192.168.137.1", 24))
    assert str(lan_addresses()[0]) == "192.168.137.1"


@pytest.mark.parametrize("host", ["127.0.0.1:8443", "192.168.8.20:8443"])
def test_the_tablets_page_chooses_another_address_for_as_long_as_it_exists(plug_in, client_as, monkeypatch, host):
    monkeypatch.setattr(listening, "lan_port", 8443)
    plug_in(OTHERS[0], WIFI)
    commander = client_as("command")

    def post(path, **fields):
        return commander.post(path, fields, secure=True, headers={"Host": host}, follow=True).text

    assert "https://192.168.8.20:8443/access/join/" in post("/access/tablets", role="viewer")
    assert "no longer has that address" in post("/access/tablets/address", address="203.0.113.5")
    assert "vEthernet (WSL) (virtual machines)" in post("/access/tablets/address", address="172.28.16.1")
    assert "https://172.28.16.1:8443/access/join/" in post("/access/tablets", role="viewer")
    plug_in(WIFI)
    assert "https://192.168.8.20:8443/access/join/" in post("/access/tablets", role="viewer")

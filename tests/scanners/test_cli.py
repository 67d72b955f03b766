"""`parboard-scanner` as a person runs it."""

import signal
import socket
import subprocess
import sys
from configparser import ConfigParser
from pathlib import Path

import pytest

from scanners import clock
from scanners.cli import main
from scanners.config import DEFAULT_PATH
from scanners.spool import Spool
from tests.scanners.rig import advertising, ble, until, write_config
from tests.support.bluez import eddystone_tlm, ibeacon, ibeacon_tag

ADDRESS = "C0:00:00:00:00:01"


@pytest.fixture
def config(tmp_path, post, bluez):
    return write_config(tmp_path, post.url, ble("a-in", bluez.add_adapter("hci0")))


def scanner(*arguments, meanwhile=None):
    command = [sys.executable, "-m", "scanners", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        try:
            until(lambda: process.poll() is not None, 60, meanwhile)
        finally:
            process.kill()
        return process.returncode, " ".join(process.stdout.read().split())


def test_sightings_outlive_kill_9_during_an_outage_and_keep_their_time(config, post, bluez, node_process):
    post.answer = lambda batch: 503
    node = node_process(config)
    bluez.wait_until_scanning("hci0")
    sent_at = clock.now()
    bluez.advertise_many([("hci0", ADDRESS, -60, ibeacon(1, minor)) for minor in range(50)])
    until(lambda: post.status.receivers["a-in"].rate_per_s)
    backlog = post.status.backlog
    until(lambda: post.status.backlog > backlog + 1)
    node.kill()
    node.wait()
    killed_at = clock.now()
    post.answer = lambda batch: 200
    node_process(config)
    until(lambda: len(post.tags) >= 50)
    assert post.tags == [ibeacon_tag(1, minor) for minor in range(50)]
    assert all(sent_at - 1 < sighting.at < killed_at for sighting in post.sightings)


def test_the_watchdog_is_fed_until_the_node_is_stopped_cleanly(config, bluez, node_process):
    name = f"parboard-test-{bluez.address}"
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0{name}")
        systemd.settimeout(30)
        node = node_process(config, env={**bluez.env, "NOTIFY_SOCKET": f"@{name}", "WATCHDOG_USEC": "300000"})
        assert [systemd.recv(64) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
    bluez.wait_until_scanning("hci0")
    node.send_signal(signal.SIGTERM)
    assert node.wait(30) == 0


def test_the_unit_restarts_a_hung_node_for_ever_and_does_not_wait_for_the_network():
    unit = ConfigParser(strict=False)
    unit.read(Path(__file__).parents[2] / "deploy" / "parboard-scanner.service")
    service = unit["Service"]
    assert (service["Type"], service["Restart"], unit["Unit"]["StartLimitIntervalSec"]) == ("notify", "always", "0")
    assert int(service["WatchdogSec"]) > 0
    assert service["ExecStart"].endswith(f"parboard-scanner run --config {DEFAULT_PATH}")
    assert "network" not in unit["Unit"]["After"]


def test_a_bad_configuration_stops_the_node_before_it_makes_anything(tmp_path, capsys):
    config = write_config(tmp_path, "http://127.0.0.1:1", ble("a-in", "usb"))
    assert main(["run", "--config", str(config)]) == 1
    assert "receiver 1: adapter:" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [config]


def test_the_doctor_passes_a_sound_node_and_sends_and_makes_nothing(tmp_path, post, bluez):
    config = write_config(tmp_path, post.url, ble("a-in", bluez.add_adapter("hci0"), reference=ibeacon_tag(1, 1)))
    code, said = scanner(
        "doctor",
        "--config",
        config,
        "--seconds",
        2,
        meanwhile=lambda: bluez.advertise("hci0", ADDRESS, -60, ibeacon(1, 1)),
    )
    assert code == 0, said
    assert "a-in: adapter 00:1A:7D:00:00:00 works; tags: 1" in said
    assert (post.attempts, list(tmp_path.iterdir())) == ([], [config])


def test_the_doctor_says_how_to_mend_each_fault(tmp_path, post, bluez):
    bluez.add_adapter("hci0")
    bluez.add_adapter("hci1", powered=False, blocked=True)
    badge = {"id": "post", "kind": "serial", "device": str(tmp_path / "reader")}
    receivers = ble("slow", "hci0"), ble("off", "hci1"), ble("gone", "hci2"), badge
    config = write_config(tmp_path, post.url, *receivers, token="revoked")
    config.chmod(0o644)
    running = Spool(tmp_path / "spool.db")

    def once_only():  # as an adapter does that filters duplicates itself
        if not bluez.radios["hci0"].devices:
            bluez.advertise("hci0", ADDRESS, -60, ibeacon(1, 1))

    code, said = scanner("doctor", "--config", config, "--seconds", 3, meanwhile=once_only)
    running.close()
    assert code == 1
    for words in (
        "chmod o-r",
        "The node is running",
        "does not know this node's token. Pair the node again",
        "FAIL slow: No tag gets through once a second",
        "Use the address",
        "With no `reference` beacon",
        "FAIL off: The adapter is switched off. If it stays off: sudo rfkill",
        "FAIL gone: Adapter hci2 is not plugged in",
        "FAIL post: The reader at",
    ):
        assert words in said


def test_the_doctor_names_the_group_when_bluetooth_is_denied(config, bluez, capsys):
    bluez.denied = True
    assert main(["doctor", "--config", str(config), "--seconds", "1"]) == 1
    assert "usermod -aG bluetooth" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("addresses", [False, True])
def test_listen_shows_tags_with_their_batteries_and_other_devices_only_when_asked(config, bluez, addresses):
    adverts = [("hci0", ADDRESS, -58, ibeacon(1, 7) + eddystone_tlm(2950)), ("hci0", "7A:00:00:00:00:09", -40, b"")]
    options = ["--addresses"] if addresses else []
    code, said = scanner(
        "listen", "--config", config, "--seconds", 2, *options, meanwhile=lambda: bluez.advertise_many(adverts)
    )
    assert code == 0
    assert f"{f'mac:{ADDRESS.lower()}' if addresses else ibeacon_tag(1, 7)} 2.95 V" in said
    assert "a-in -58" in said
    assert ("mac:7a:00:00:00:00:09" in said) == addresses


@pytest.mark.parametrize(("every", "verdict"), [(1, "ok a-in: It delivers"), (4, "FAIL a-in: It delivers only")])
def test_the_doctor_measures_the_share_of_adverts_that_an_adapter_delivers(config, bluez, capsys, every, verdict):
    with advertising(lambda number: number % every or bluez.advertise("hci0", ADDRESS, -50, ibeacon(1, 1))):
        code = main(["doctor", "--config", str(config), "--seconds", "3", "--interval-ms", "50"])
    said = " ".join(capsys.readouterr().out.split())
    assert verdict in said
    assert (code, 'change its `kind` to "hci"' in said) == ((1, True) if every > 1 else (0, False))

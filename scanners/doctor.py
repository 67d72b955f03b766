"""`parboard-scanner doctor`: checks a node from its card to the server, and says how to mend what is wrong."""

import asyncio
import os
import shutil
import sqlite3
import textwrap
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Literal, NamedTuple
from urllib.parse import urlsplit

from scanners import clock, spool_file
from scanners.config import BluetoothReceiver, Config, Receiver, device_of
from scanners.delivery import ENOUGH
from scanners.enrolment import Enrolment
from scanners.errors import NodeError
from scanners.link import Link
from scanners.servers import Servers
from scanners.tally import SLOW_PER_S, Close, Tally, tallying

NEAR_DBM = -80  # a tag that is farther off loses packets through no fault of its own
SLOW_LINK_S = 0.3
CURES = {
    "ble": 'The kernel sets its scan: change its `kind` to "hci", and the node will.',
    "hci": "Use another model.",
    "esphome": "Install Parboard's configuration on it, and bring the access point nearer.",
}


class Finding(NamedTuple):
    verdict: Literal["ok", "WARN", "FAIL"]
    subject: str
    words: str


async def doctor(config: Config, path: Path, seconds: float, interval_s: float | None = None) -> bool:
    """Prints its findings. True if none is a failure. `interval_s` is that of the tag that is held close."""
    enrolment = Enrolment(Path(config.spool))
    findings = _show(*_file(config, path), _spool(config), await _link(config, enrolment))
    print(f"Listening for {seconds:g} s. Keep a tag within 1 m of the receivers.", flush=True)
    async with tallying(config.receiver, enrolment, seconds) as tally:
        await asyncio.sleep(seconds)
        for receiver in config.receiver:
            findings += _show(*_receiver(receiver, tally, interval_s))
    failures, warnings = (sum(finding.verdict == verdict for finding in findings) for verdict in ("FAIL", "WARN"))
    print(f"Failures: {failures}. Warnings: {warnings}.")
    return not failures


def _show(*findings: Finding) -> list[Finding]:
    for verdict, subject, words in findings:
        line = f"{verdict:4}  {subject}: {words}"
        print(textwrap.fill(line, 100, subsequent_indent=" " * 6, break_on_hyphens=False), flush=True)
    return list(findings)


def _file(config: Config, path: Path) -> Iterator[Finding]:
    yield Finding("ok", "configuration", str(path))
    if path.stat().st_mode & 0o004:
        yield Finding("WARN", "configuration", f"Every user can read its token. Mend it: sudo chmod o-r {path}")
    url = urlsplit(config.server)
    if url.scheme == "http" and url.hostname not in ("127.0.0.1", "localhost", "::1"):
        yield Finding("WARN", "configuration", "Plain HTTP shows the token to the network. Pair the node for HTTPS.")


def _spool(config: Config) -> Finding:
    # It makes no file: one made under sudo could not be written by the service.
    path = Path(config.spool)
    folder = next(parent for parent in path.parents if os.access(parent, os.F_OK))
    exists = os.access(path, os.F_OK)
    if not folder.is_dir() or not os.access(folder, os.W_OK) or (exists and not os.access(path, os.W_OK)):
        return Finding("FAIL", "spool", f"This user cannot write {path}. Check its owner, or run as the node's user.")
    waiting = 0
    try:
        if exists:
            with closing(spool_file.connect(path)) as db:
                (waiting,) = db.execute("SELECT count(*) FROM batches").fetchone()
    except spool_file.SpoolBusy:
        words = "The node is running, and holds its devices. To check them: sudo systemctl stop parboard-scanner"
        return Finding("WARN", "spool", words)
    except NodeError as error:
        return Finding("FAIL", "spool", str(error).removeprefix("spool: "))
    except (sqlite3.Error, UnicodeDecodeError) as error:
        return Finding(
            "FAIL", "spool", f"{path}: {error}. The node rescues what it can when it starts. Check the card."
        )
    free_mb = shutil.disk_usage(folder).free // 2**20
    if free_mb < config.spool_limit_mb:
        return Finding("FAIL", "spool", f"{free_mb} MB are free, and it may need {config.spool_limit_mb}. Make room.")
    return Finding("ok", "spool", f"{path}; batches waiting: {waiting}; {free_mb} MB free")


async def _link(config: Config, enrolment: Enrolment) -> Finding:
    # No batch is sent, since that would claim this node's receivers and report on their health.
    try:
        link = Link(config.server, config.token, config.ca_path)
        try:
            await Servers(link, Path(config.spool)).look(None)
            enrolment.adopt(await link.enrolled())
            asked_at = clock.now()
            await link.enrolled()
            trip_s = clock.now() - asked_at
        finally:
            await link.close()
    except NodeError as error:
        return Finding("FAIL", "link", str(error))
    words = f"{link.server} takes this node's token, and answers in {trip_s * 1000:.0f} ms"
    if trip_s > SLOW_LINK_S:
        return Finding("WARN", "link", f"{words}. Move the access point nearer, or raise it.")
    return Finding("ok", "link", words)


def _receiver(receiver: Receiver, tally: Tally, interval_s: float | None) -> Iterator[Finding]:
    name = receiver.id
    if fault := tally.faults[name]:
        yield Finding("FAIL", name, fault)
        return
    if lapse := tally.lapses.get(name):
        yield Finding("FAIL", name, f"It went deaf for a time. {lapse}")
    heard = [row for row in tally.heard() if row.receiver == name]
    rate_per_s = sum(row.per_s for row in heard)
    yield Finding("ok", name, f"{device_of(receiver)} works; tags: {len(heard)}; {rate_per_s:.1f} reads a second")
    if not heard:
        yield Finding("WARN", name, "It read no tag, so its hearing is unproven. Hold one to it and run this again.")
    if not isinstance(receiver, BluetoothReceiver):
        return
    cure = CURES[receiver.kind]
    near = [row for row in heard if row.rssi_dbm >= NEAR_DBM]
    slow = [row for row in near if row.per_s < SLOW_PER_S]
    if heard and not near:
        yield Finding("WARN", name, "Every tag is faint. Bring one within 2 m; if it stays faint, check the antenna.")
    elif slow and slow == near:
        words = (
            "No tag gets through once a second, so a crossing can be missed. Set the tags to advertise every 200 ms."
        )
        yield Finding("FAIL", name, f"{words} If they do, it drops repeats. {cure}")
    else:
        for row in slow:
            yield Finding("WARN", name, f"{row.tag} is heard {row.per_s:.1f} times a second. Set it to every 200 ms.")
    if near and slow != near:
        yield _delivered(name, tally.close(name, interval_s), cure)
    if receiver.kind != "esphome" and receiver.adapter.startswith("hci"):
        words = "This name can pass to another adapter at a reboot. Use the address: `bluetoothctl list` shows it."
        yield Finding("WARN", name, f"{receiver.adapter}: {words}")
    if receiver.reference is None:
        words = "With no `reference` beacon, a stall looks like a quiet door. Add one, or pick one in the walk test."
        yield Finding("WARN", name, words)


def _delivered(name: str, close: Close | None, cure: str) -> Finding:
    if close is None:
        return Finding("WARN", name, "No tag is close, so the share of adverts that it delivers is not measured.")
    if close.delivery is None:
        return Finding("WARN", name, f"It delivers {close}. To learn what share that is, give the tag's --interval-ms.")
    if close.delivery.share < ENOUGH:
        return Finding("FAIL", name, f"It delivers only {close}, so a portal can mistake a crossing. {cure}")
    return Finding("ok", name, f"It delivers {close}.")

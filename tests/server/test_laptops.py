"""What Windows, macOS and systemd do differently. None of them is here, so each is met at its own interface."""

import configparser
import fcntl
import os
import pty
import sqlite3
import subprocess
import sys
import termios
import time
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest
from django.db import connection

from accountability.copies.standby.views import REMOVABLE
from accountability.storage import replication
from accountability.storage.home import write_private
from scanners import clock
from tests.support.server import ROOT, until

CHATTER = """
import logging, pathlib, sys, warnings
from scanners import console
logging.root.addHandler(console.LogHandler())
with console.never_blocking():
    for number in range(3000):
        logging.warning("line %d %s", number, "x" * 500)
    warnings.warn("from a library")
    print("last é")
    pathlib.Path(sys.argv[1]).touch()
    input()
"""


def test_a_paused_console_holds_up_nothing_and_is_then_given_the_newest_lines(tmp_path):
    screen, console = pty.openpty()
    termios.tcflow(console, termios.TCOOFF)
    command = [sys.executable, "-c", CHATTER, tmp_path / "done"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=console, stderr=console) as process:
        try:
            until((tmp_path / "done").exists, "the logging to return")
            termios.tcflow(console, termios.TCOON)
            shown = b""
            while "last é".encode() not in shown[-100:]:
                shown += os.read(screen, 1 << 16)
        finally:
            process.kill()
            os.close(screen), os.close(console)
    assert b"bytes were left out" in shown and b"line 100 " not in shown
    assert shown.index(b"line 2999 ") < shown.index(b"from a library")


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\station\fire records\a.db"), "file:////station/fire%20records/a.db?mode=rw"),
        (PureWindowsPath(r"E:\100% #1\a.db"), "file:///E:/100%25%20%231/a.db?mode=rw"),
        (PurePosixPath("/media/qué?/a.db"), "file:///media/qu%C3%A9%3F/a.db?mode=rw"),
    ],
)
def test_sqlite_is_given_a_uri_with_no_host(path, uri):
    assert replication.sqlite_uri(path, "rw") == uri


def test_sqlite_opens_a_path_in_the_shape_of_a_share_and_flushes_as_a_mac_needs(tmp_path, db):
    sqlite3.connect(path := tmp_path / "50% #1?.db").close()
    with closing(replication.connect(PureWindowsPath(f"/{path}"))) as copy, connection.cursor() as own:
        assert copy.execute("PRAGMA fullfsync").fetchone() == own.execute("PRAGMA fullfsync").fetchone() == (1,)


def test_on_a_mac_files_are_flushed_to_the_drive_and_a_nodes_clock_runs_through_sleep(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", lambda handle, request: asked.append(request))
    monkeypatch.setattr(time, "clock_gettime", {time.CLOCK_MONOTONIC: 4321.0}.get)
    write_private(tmp_path / "key", b"secret")
    assert (asked, clock.now()) == ([51], 4321.0)


def test_the_systemd_unit_may_write_wherever_a_stick_is_offered_on_linux():
    unit = configparser.ConfigParser(strict=False)
    unit.read(ROOT / "deploy/parboard.service")
    writable = {f"{path.removeprefix('-')}/" for path in unit["Service"]["ReadWritePaths"].split()}
    assert writable == set(REMOVABLE) - {"/Volumes/"}

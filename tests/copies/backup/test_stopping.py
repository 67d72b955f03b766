"""A backup that is stopped half-way has keys and the roster in its scratch folder."""

import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from accountability.copies.backup.scratch import scratch_folder
from tests.support.server import ROOT, environment, until


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_what_it_leaves_is_private_and_is_cleared_away(tmp_path, stop):
    home, stick = tmp_path / "home", tmp_path / "stick"
    home.mkdir(), stick.mkdir()
    command = [sys.executable, "-m", "accountability", "backup", stick]
    with closing(sqlite3.connect(home / "parboard.sqlite3")) as database:
        database.executescript("CREATE TABLE t (x); BEGIN EXCLUSIVE")  # which keeps the backup waiting
        with subprocess.Popen(command, env=environment(home), cwd=ROOT) as backup:
            (marker,) = until(lambda: list(stick.glob("*/in-use")), "the backup to begin")
            with scratch_folder(stick):
                assert marker.exists() and marker.parent.stat().st_mode & 0o077 == 0
            backup.send_signal(stop)
            database.rollback()
    if stop == signal.SIGKILL:
        with scratch_folder(stick):
            pass
    assert list(stick.iterdir()) == []

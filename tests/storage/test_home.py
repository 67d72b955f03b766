import logging
import os
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing

import pytest

from accountability.server.logs import Formatter
from accountability.storage import home
from tests.support.server import ROOT, environment


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "a home"))
    return tmp_path / "a home"


def verify(folder, **env):
    command = [sys.executable, "-m", "accountability", "verify"]
    return subprocess.run(command, env=environment(folder, **env), cwd=ROOT, capture_output=True, text=True)


def test_asking_where_the_home_is_creates_nothing(folder):
    assert home.home_dir() == folder
    assert not folder.exists()


def test_each_home_gets_a_private_key_of_its_own_and_keeps_it(folder, tmp_path, monkeypatch):
    key = home.prepare_home() / home.SECRET_KEY
    first = key.read_text()
    home.prepare_home()
    assert key.read_text() == first
    assert os.name == "nt" or stat.S_IMODE(key.stat().st_mode) == 0o600
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "another"))
    assert (home.prepare_home() / home.SECRET_KEY).read_text() != first


@pytest.mark.parametrize(("marker", "why"), [('{"format": 2}', "newer Parboard"), ("", "damaged"), ("[]", "damaged")])
def test_a_home_of_a_newer_or_unreadable_format_is_refused(folder, marker, why):
    (home.prepare_home() / home.MARKER).write_text(marker)
    with pytest.raises(home.HomeError, match=why):
        home.prepare_home()


def test_a_file_is_not_a_home(folder):
    folder.write_text("")
    with pytest.raises(home.HomeError, match="is a file"):
        home.prepare_home()


def test_a_database_from_a_newer_release_is_refused(folder, home_template):
    shutil.copytree(home_template[0], folder)
    with closing(sqlite3.connect(folder / home.DATABASE)) as database, database:
        database.execute("INSERT INTO django_migrations (app, name, applied) VALUES ('journal', '0099', '2030-01-01')")
    done = verify(folder)
    assert (done.returncode, "newer Parboard" in done.stderr, "Traceback" in done.stderr) == (1, True, False)


def test_a_damaged_database_is_named_plainly(folder):
    (home.prepare_home() / home.DATABASE).write_bytes(b"not a database" * 100)
    assert verify(folder).stderr == "parboard verify: cannot open the database: file is not a database\n"


@pytest.mark.parametrize(
    "setting",
    ["DATABASE_URL=mysql://x/y", "REDIS_URL=6379", "PARBOARD_TIME_ZONE=Central", "PARBOARD_RETENTION_DAYS=-1"],
)
def test_a_mistaken_setting_is_named(folder, setting):
    name, value = setting.split("=")
    done = verify(folder, **{name: value})
    assert done.returncode == 1
    assert done.stderr.startswith(f"parboard verify: {name} ")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_home_that_the_user_made_is_closed_to_other_accounts(folder):
    folder.mkdir()
    folder.chmod(0o755)
    (folder / home.DATABASE).touch(0o644)
    home.prepare_home()
    assert [stat.S_IMODE(path.stat().st_mode) for path in (folder, folder / home.DATABASE)] == [0o700, 0o600]


def test_a_clients_text_in_the_log_can_neither_steer_the_terminal_nor_add_a_line():
    record = logging.makeLogRecord({"msg": "no page %s", "args": ("\x1b[2J\nERROR forged",)})
    assert Formatter().format(record) == "no page [U+001B][2J ERROR forged"

"""Whatever is wrong with a backup, the home is left as it was."""

import json
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from accountability.copies.backup.archive import MANIFEST, unpack_archive
from accountability.copies.backup.backup_cli import back_up
from accountability.copies.backup.errors import BackupError
from accountability.copies.backup.filling import fill_home
from accountability.storage.home import DATABASE, prepare_home


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def rewritten(backup, **changes):
    with ZipFile(backup) as source, ZipFile(backup.with_name("changed.zip"), "w") as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, json.dumps(json.loads(content) | changes) if name == MANIFEST else content)
    return backup.with_name("changed.zip")


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "a home? 100% #1"))
    with closing(sqlite3.connect(prepare_home() / DATABASE)) as database:
        database.executescript("PRAGMA journal_mode=WAL; CREATE TABLE t (x); INSERT INTO t VALUES ('only in the WAL')")
        yield prepare_home()


@pytest.fixture
def backup(home, tmp_path):
    return back_up(str(tmp_path / "backup.zip"))


def test_a_backup_holds_what_is_not_checkpointed_yet_and_only_its_owner_can_read_it(backup, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    assert set(unpack_archive(backup, folder).sha256) == {DATABASE, "home.json", "secret-key"}
    assert b"only in the WAL" in (folder / DATABASE).read_bytes()
    assert backup.stat().st_mode & 0o077 == (folder / "secret-key").stat().st_mode & 0o077 == 0


def test_a_backup_never_replaces_another_or_makes_up_a_home(backup, tmp_path, monkeypatch):
    with pytest.raises(BackupError, match="exists already"):
        back_up(str(backup))
    with pytest.raises(BackupError, match="no folder"):
        back_up(f"{tmp_path}/unplugged/")
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "mistyped"))
    with pytest.raises(BackupError, match="holds no Parboard database"):
        back_up(str(tmp_path))
    assert not (tmp_path / "mistyped").exists()


def test_a_damaged_database_leaves_no_backup(tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path))
    (tmp_path / DATABASE).write_bytes(b"not a database" * 100)
    with pytest.raises(BackupError, match="not a database"):
        back_up(str(tmp_path))
    assert [path.name for path in tmp_path.iterdir()] == [DATABASE]


def test_a_home_in_use_is_replaced_only_when_asked_and_is_kept(home, backup):
    before = contents(home)
    with pytest.raises(BackupError, match="--replace"):
        fill_home(home, backup, replace=False)
    fill_home(home, backup, replace=True)
    (aside,) = home.glob("replaced-*")
    assert contents(aside) == {name: content for name, content in before.items() if not name.endswith(".lock")}
    assert not (home / f"{DATABASE}-wal").exists()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": 2, "sha256": None}, "newer Parboard"),
        ({"release": "99.0"}, "newer Parboard"),
        ({"made_at": "yesterday"}, "not complete"),
        ({"sha256": {}}, "one database"),
        ({"sha256": {DATABASE: "0"}}, "not as it was"),
        ({"sha256": {DATABASE: "0", "ca.pem": "0"}}, "damaged"),
        ({"sha256": {"policies/../../outside": "0"}}, "no part of a home"),
        ({"sha256": {"policies/..": "0"}}, "no part of a home"),
    ],
)
def test_a_backup_that_cannot_be_trusted_changes_nothing(home, backup, changes, cause):
    before = contents(home)
    with pytest.raises(BackupError, match=cause):
        fill_home(home, rewritten(backup, **changes), replace=True)
    assert contents(home) == before


def test_a_backup_of_sqlite_is_not_restored_where_postgresql_would_be_served(home, backup, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres://127.0.0.1/unused")
    with pytest.raises(BackupError, match="Unset DATABASE_URL"):
        fill_home(home, backup, replace=True)


@settings(
    derandomize=True, deadline=None, max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(st.integers(1, 1200), st.integers(1, 255), st.booleans())
def test_a_damaged_file_is_refused_or_reads_the_same(backup, tmp_path_factory, from_end, flip, cut):
    damaged, folder = bytearray(backup.read_bytes()), tmp_path_factory.mktemp("unpacked")
    damaged[-from_end % len(damaged)] ^= flip
    backup.with_name("damaged.zip").write_bytes(damaged[:-from_end] if cut else damaged)
    try:
        unpack_archive(backup.with_name("damaged.zip"), folder)
    except BackupError as error:
        assert "damaged.zip" in str(error)
    else:
        with ZipFile(backup) as whole:
            assert contents(folder) == {name: whole.read(name) for name in whole.namelist() if name != MANIFEST}

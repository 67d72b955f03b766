"""Filling a home from a backup."""

import sqlite3
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path
from tempfile import mkdtemp

from accountability.copies.backup.archive import HOME_FILES, POLICIES, POSTGRES_DUMP, Manifest, unpack_archive
from accountability.copies.backup.backup_cli import back_up
from accountability.copies.backup.errors import BackupError
from accountability.copies.backup.postgres import load_database
from accountability.copies.backup.scratch import scratch_folder
from accountability.storage import replication, this_computer
from accountability.storage.home import DATABASE, MARKER, SECRET_KEY, is_embedded

# The database goes out first and comes in last, so that no interruption leaves it with another home's keys.
PARTS = (DATABASE, f"{DATABASE}-wal", f"{DATABASE}-shm", *HOME_FILES, POLICIES)
COPY_FOLDER = "parboard-copy"


def fill_home(home: Path, source: Path, replace: bool) -> Manifest:
    present = [name for name in PARTS if (home / name).exists()]
    in_use = bool(set(present) - {MARKER, SECRET_KEY})
    if in_use and not replace:
        raise BackupError(
            f"{home} is not empty. Name another in PARBOARD_HOME, or add --replace to set its files aside"
        )
    with scratch_folder(home) as scratch:
        manifest = unpack_archive(_pack_copy(source, scratch) if source.is_dir() else source, scratch)
        if POSTGRES_DUMP in manifest.sha256:
            if is_embedded():
                raise BackupError(f"{source} is a backup of PostgreSQL. Name an empty database in DATABASE_URL")
            load_database(Path(scratch, POSTGRES_DUMP))
        elif not is_embedded():
            raise BackupError(f"{source} is a backup of SQLite. Unset DATABASE_URL to restore it")
        if in_use:
            aside = mkdtemp(prefix=f"replaced-{datetime.now().astimezone():%Y%m%d-%H%M%S}-", dir=home)
            for name in present:
                (home / name).replace(Path(aside, name))
            print(f"The earlier home is now in {aside}.")
        this_computer.change(restoring=manifest.made_at, follows="", token="", code="", authority="")
        for name in reversed(PARTS):
            if Path(scratch, name).exists():
                Path(scratch, name).replace(home / name)
    return manifest


def _pack_copy(source: Path, scratch: Path) -> Path:
    """A running copy as a backup, dated by its last write."""
    folder = source / COPY_FOLDER if (source / COPY_FOLDER).is_dir() else source
    if not is_embedded() or not (folder / DATABASE).is_file():
        raise BackupError(f"{source} is a folder, and holds no running copy that can be restored here")
    written = datetime.fromtimestamp((folder / DATABASE).stat().st_mtime).astimezone()
    with suppress(sqlite3.Error), closing(replication.connect(folder / DATABASE)) as copy:
        replication.position(copy)  # reading it rolls back a write that the laptop's death cut short
    return back_up(str(scratch / "copy.zip"), folder, written)

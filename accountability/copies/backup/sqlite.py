"""A consistent copy of the home's SQLite database, taken while the server writes to it."""

import sqlite3
from contextlib import closing
from pathlib import Path

from accountability.copies.backup.errors import BackupError
from accountability.storage.replication import sqlite_uri


def copy_database(source: Path, target: Path) -> None:
    target.touch(0o600)
    try:
        # Read-only, so that it never checkpoints behind the server's back. One step: more would restart at each write.
        with (
            closing(sqlite3.connect(sqlite_uri(source, "ro"), uri=True, timeout=20)) as live,
            closing(sqlite3.connect(target)) as copy,
        ):
            live.backup(copy)
            copy.execute("PRAGMA journal_mode=DELETE")
            (verdict,) = copy.execute("PRAGMA quick_check(1)").fetchone()
    except sqlite3.Error as error:
        raise BackupError(f"cannot copy {source}: {error}") from None
    if verdict != "ok":
        raise BackupError(f"{source} is damaged ({verdict}), so no backup was made. Keep your earlier ones")

"""Looking after the embedded database's file."""

import shutil
import sqlite3
from contextlib import closing

from django.conf import settings
from django.db import connection

LOW_BYTES = 500_000_000
RESERVE_BYTES = 32_000_000  # kept for the journal: below this, raw batches wait in their nodes' spools


def room_bytes() -> int:
    """The disk's free space, and the pages that retention has freed inside the database."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size")
        return shutil.disk_usage(settings.HOME).free + int(cursor.fetchone()[0])


def checkpoint() -> None:
    """Move the write-ahead log into the database.

    Before SQLite 3.51.3, a checkpoint that races another connection's write can corrupt the file. So no connection
    checkpoints by itself, and this one does so while a second holds the write lock.
    """
    with closing(sqlite3.connect(connection.settings_dict["NAME"], timeout=0, isolation_level=None)) as holder:
        try:
            holder.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            return  # someone is writing; the next round will do
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(PASSIVE)")

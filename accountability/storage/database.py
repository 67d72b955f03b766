"""Which database a home uses, and keeping it up to date."""

import os
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.dispatch import Signal

from accountability.errors import HomeError
from accountability.storage import replication
from accountability.storage.flushing import SQLITE_PRAGMAS

MIGRATION_LOCK = 0x70617262

opened = Signal()
"""Sent once in each process, when its database is up to date."""


def describe_database(file: Path | None) -> dict[str, Any]:
    """Django's settings for the database in this file, or else for that which DATABASE_URL names."""
    if file:
        # Checkpoints are left to `live.chores.disk`, which says why.
        pragmas = ("journal_mode=WAL", *SQLITE_PRAGMAS, "wal_autocheckpoint=0", "journal_size_limit=16777216")
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": file,
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
                "init_command": ";".join(f"PRAGMA {pragma}" for pragma in pragmas),
            },
        }
    url = os.environ["DATABASE_URL"]
    if not url.startswith(("postgres://", "postgresql://")):
        raise HomeError("DATABASE_URL must start with postgres://; leave it unset to use SQLite in the home")
    if find_spec("psycopg") is None:
        raise HomeError('DATABASE_URL needs the county extra: pip install "parboard[county]"')
    try:
        described: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError:
        raise HomeError("DATABASE_URL is not of the form postgres://USER:PASSWORD@HOST:PORT/NAME") from None
    described.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
    return described


def migrate() -> None:
    try:
        if connection.vendor == "postgresql":
            # Workers on other machines may be starting too. Closing the connection frees the lock.
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        executor = MigrationExecutor(connection)
        loader = executor.loader
        if unknown := sorted(set(loader.applied_migrations) - set(loader.disk_migrations)):
            raise HomeError(
                f"the database was written by a newer Parboard ({'.'.join(unknown[0])}); upgrade to open it"
            )
        if executor.migration_plan(loader.graph.leaf_nodes()):
            if connection.vendor == "sqlite":
                with transaction.atomic():
                    replication.stop(connection.connection)  # a migration may remake a table, and lose its triggers
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        opened.send(None)
    except DatabaseError as error:
        raise HomeError(f"cannot open the database: {error}") from error
    finally:
        connection.close()


def is_copy() -> bool:
    """Whether the database only follows another."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_is_in_recovery()")
        else:
            cursor.execute("SELECT count(*) FROM sqlite_master WHERE name = %s", [replication.POSITION])
        return bool(cursor.fetchone()[0])

"""PostgreSQL's own tools, run on the database that DATABASE_URL names."""

import os
import shutil
import subprocess
from pathlib import Path

from accountability.copies.backup.errors import BackupError
from accountability.storage.database import describe_database


def dump_database(target: Path) -> None:
    _run("pg_dump", "--format=custom", "--compress=0", f"--file={target}")


def load_database(dump: Path) -> None:
    """All or nothing, and only into a database that has no tables."""
    count = "SELECT count(*) FROM pg_tables WHERE schemaname = current_schema()"
    if _run("psql", "--no-psqlrc", "--tuples-only", f"--command={count}").strip() != "0":
        raise BackupError("the database in DATABASE_URL already has tables. Create an empty one, and name that")
    _run("pg_restore", "--single-transaction", "--no-owner", "--no-privileges", str(dump))


def _run(tool: str, *arguments: str) -> str:
    described = describe_database(None)
    if shutil.which(tool) is None:
        raise BackupError(f"{tool} is not on the PATH. Install PostgreSQL's client, at least as new as the server")
    from psycopg.conninfo import make_conninfo  # part of the county extra, which `describe_database` has checked

    parts = {"dbname": "NAME", "user": "USER", "host": "HOST", "port": "PORT"}
    address = make_conninfo(**{key: described[part] for key, part in parts.items() if described.get(part)})
    address = make_conninfo(address, **described["OPTIONS"])
    # In the environment, since anyone on the machine can read a command line.
    environment = os.environ | ({"PGPASSWORD": described["PASSWORD"]} if described.get("PASSWORD") else {})
    command = [tool, "--no-password", f"--dbname={address}", *arguments]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        raise BackupError(f"{tool} failed: {done.stderr.strip()}")
    return done.stdout

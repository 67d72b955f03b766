"""The log of which rows of the SQLite database have changed, by which a copy of it is kept in step.

Triggers note each changed row's key. A delta holds those rows as they stood at one moment, and is applied in one
transaction, so a copy is always the whole database as it once was, whatever tables it has.
"""

import sqlite3
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any, NamedTuple, TypedDict
from urllib.parse import quote

from accountability.storage.flushing import SQLITE_PRAGMAS

LOG = "copy_log"  # only in a database that is being copied
POSITION = "copy_position"  # only in a copy
KEPT_CHANGES = 300_000
MOST_BYTES = 24 << 20  # a copy that is further behind starts afresh, which another process sees to


class Position(NamedTuple):
    id: int
    stamp: int  # random, so that a log which was put back and has grown again is not taken for the same


class TableDelta(TypedDict):
    columns: list[str]
    rows: list[list[Any]]  # bytes are given as [base64]
    gone: list[Any]


class Delta(TypedDict):
    position: Position
    tables: dict[str, TableDelta]


def sqlite_uri(path: PurePath, mode: str) -> str:
    """`Path.as_uri` would give a Windows share's computer as the URI's host, which SQLite refuses."""
    slashed = path.as_posix()
    rooted = slashed if slashed.startswith("/") else f"/{slashed}"
    return f"file://{quote(rooted, safe='/:', errors='surrogateescape')}?mode={mode}"


def connect(path: Path) -> sqlite3.Connection:
    database = sqlite3.connect(
        sqlite_uri(path, "rw"), uri=True, timeout=20, isolation_level=None, check_same_thread=False
    )
    try:
        for pragma in (*SQLITE_PRAGMAS, "wal_autocheckpoint=0"):  # as in `database`
            database.execute(f"PRAGMA {pragma}").fetchall()
    except sqlite3.Error:
        database.close()
        raise
    return database


@contextmanager
def transaction(database: sqlite3.Connection, kind: str = "IMMEDIATE") -> Iterator[None]:
    database.execute(f"BEGIN {kind}")
    with database:
        yield


def start(database: sqlite3.Connection) -> None:
    """Begin to log changes, unless that is being done."""
    with transaction(database):
        if has_table(database, LOG):
            return
        tables = _tables(database)
        database.execute(f"CREATE TABLE {LOG} (id INTEGER PRIMARY KEY, stamp DEFAULT (random() >> 12), name, key)")
        database.execute(f"INSERT INTO {LOG} (name) VALUES ('')")
        for table in tables:
            key, note = _key(database, table), f"INSERT INTO {LOG} (name, key) SELECT '{table}',"
            for event, notes in (
                ("INSERT", f"{note} NEW.{key};"),
                ("UPDATE", f"{note} NEW.{key}; {note} OLD.{key} WHERE OLD.{key} != NEW.{key};"),
                ("DELETE", f"{note} OLD.{key};"),
            ):
                database.execute(f'CREATE TRIGGER {LOG}_{table}_{event} AFTER {event} ON "{table}" BEGIN {notes} END')


def stop(database: sqlite3.Connection) -> None:
    """Every copy must then start afresh. Call inside a transaction."""
    triggers = f"SELECT name FROM sqlite_master WHERE type = 'trigger' AND name GLOB '{LOG}_*'"
    for (name,) in database.execute(triggers).fetchall():
        database.execute(f"DROP TRIGGER {name}")
    database.execute(f"DROP TABLE IF EXISTS {LOG}")


def prune(database: sqlite3.Connection) -> None:
    if has_table(database, LOG):
        old = f"min((SELECT max(id) FROM {LOG}) - {KEPT_CHANGES}, (SELECT min(id) FROM {LOG}) + 20000)"
        database.execute(f"DELETE FROM {LOG} WHERE id < {old}")


def read(database: sqlite3.Connection, since: Position) -> Delta | None:
    """What has changed, or None if a copy that stands there must start afresh."""
    with transaction(database, "DEFERRED"):
        known = f"SELECT 1 FROM {LOG} WHERE id = ? AND stamp = ?"
        if not has_table(database, LOG) or not database.execute(known, since).fetchone():
            return None
        delta, size = Delta(position=_end(database), tables={}), 0
        for (table,) in database.execute(f"SELECT DISTINCT name FROM {LOG} WHERE id > ?", [since.id]).fetchall():
            key, keys = (
                _key(database, table),
                f"SELECT DISTINCT key FROM {LOG} AS log WHERE log.id > ? AND log.name = ?",
            )
            gone = database.execute(
                f'{keys} AND NOT EXISTS (SELECT 1 FROM "{table}" WHERE {key} = log.key)', [since.id, table]
            )
            found = database.execute(f'SELECT * FROM "{table}" WHERE {key} IN ({keys})', [since.id, table])
            rows = []
            for row in found:
                size += sum(len(value) if isinstance(value, str | bytes) else 8 for value in row)
                if size > MOST_BYTES:
                    found.close()
                    gone.close()
                    return None
                rows.append([[b64encode(value).decode()] if isinstance(value, bytes) else value for value in row])
            columns = [column[0] for column in found.description]
            delta["tables"][table] = {"columns": columns, "rows": rows, "gone": [one for (one,) in gone]}
        return delta


def make_copy(database: sqlite3.Connection) -> None:
    """Turn a snapshot of a logged database into a copy, which stands where the log ended."""
    with transaction(database):
        end = _end(database)
        stop(database)
        database.execute(f"CREATE TABLE {POSITION} (id, stamp)")
        database.execute(f"INSERT INTO {POSITION} VALUES (?, ?)", end)


def position(database: sqlite3.Connection) -> Position | None:
    """None unless this is a copy."""
    return (
        Position(*database.execute(f"SELECT * FROM {POSITION}").fetchone()) if has_table(database, POSITION) else None
    )


def apply(database: sqlite3.Connection, delta: Delta) -> None:
    """Call inside a transaction. It fails on a database that is no longer a copy."""
    database.execute(f"UPDATE {POSITION} SET id = ?, stamp = ?", delta["position"])
    for table, change in delta["tables"].items():
        name, columns = _quoted(table), ", ".join(map(_quoted, change["columns"]))
        database.executemany(f"DELETE FROM {name} WHERE {_key(database, table)} = ?", zip(change["gone"]))
        database.executemany(
            f"INSERT OR REPLACE INTO {name} ({columns}) VALUES ({', '.join('?' * len(change['columns']))})",
            ([b64decode(value[0]) if isinstance(value, list) else value for value in row] for row in change["rows"]),
        )


def has_table(database: sqlite3.Connection, name: str) -> bool:
    return bool(database.execute("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", [name]).fetchall())


def _end(database: sqlite3.Connection) -> Position:
    return Position(*database.execute(f"SELECT id, stamp FROM {LOG} ORDER BY id DESC LIMIT 1").fetchone())


def _tables(database: sqlite3.Connection) -> list[str]:
    found = database.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'")
    return [name for (name,) in found]


def _key(database: sqlite3.Connection, table: str) -> str:
    ((name,),) = database.execute("SELECT name FROM pragma_table_info(?) WHERE pk", [table]).fetchall()
    return _quoted(name)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'

"""For the few queries that every batch pays for. The ORM takes ten times as long to write one as it takes to run."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db import connection


def rows(sql: str, params: Sequence[Any] = ()) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, params)
        return list(cursor.fetchall())


def execute(sql: str, params: Sequence[Any] = ()) -> None:
    with connection.cursor() as cursor:
        cursor.execute(sql, params)


def slots(values: Collection[Any]) -> str:
    """The inside of `IN (...)`."""
    return ", ".join(["%s"] * len(values)) or "NULL"


def insert(table: str, **fields: Any) -> int:
    """Returns the new row's id."""
    with connection.cursor() as cursor:
        sql = f"INSERT INTO {table} ({', '.join(fields)}) VALUES ({slots(fields)})"
        if connection.vendor == "sqlite":  # whose older releases have no RETURNING
            cursor.execute(sql, list(fields.values()))
            return int(cursor.lastrowid)
        cursor.execute(f"{sql} RETURNING id", list(fields.values()))
        return int(cursor.fetchone()[0])

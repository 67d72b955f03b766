"""For the few queries that every batch pays for. The ORM takes ten times as long to write one as it takes to run."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db import connection

ROWS_A_STATEMENT = 100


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


def insert(table: str, columns: str, new: Sequence[Sequence[Any]]) -> list[int]:
    """In few statements, since on PostgreSQL each is a round trip. Returns the new rows' ids."""
    ids: list[int] = []
    for start in range(0, len(new), ROWS_A_STATEMENT):
        some = new[start : start + ROWS_A_STATEMENT]
        sql = f"INSERT INTO {table} ({columns}) VALUES {', '.join(f'({slots(row)})' for row in some)}"
        params = [value for row in some for value in row]
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":  # whose older releases have no RETURNING
                cursor.execute(sql, params)
                ids += range(cursor.lastrowid - len(some) + 1, cursor.lastrowid + 1)
            else:
                cursor.execute(f"{sql} RETURNING id", params)
                ids += sorted(id for (id,) in cursor.fetchall())
    return ids

"""Many rows, written while holding the database for as short a time as can be.

The ORM takes seconds to turn 100,000 instances into SQL. Here they go first into temporary tables, which need no lock,
and each is then copied by one statement.
"""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any, Self

from django.db import connection
from django.db.models import Model

from accountability.roster.models import Agency, Change, Company, Member, Tag

# A new row has no id yet, so rows are matched, and refer to each other, by these.
_KEYS: dict[Any, str] = {Agency: "name", Company: "unit", Member: "number", Tag: "identifier"}


class Writes:
    def __init__(self) -> None:
        self._statements: list[str] = []
        self._tables: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *raised: object) -> None:
        _execute([f"DROP TABLE {table}" for table in self._tables])

    def run(self) -> None:
        _execute(self._statements)

    def store(self, rows: Sequence[Model]) -> None:
        """Inserts the new and overwrites the rest."""
        if not rows:
            return
        model: Any = type(rows[0])
        fields = [field for field in model._meta.concrete_fields if not field.primary_key]
        types = [("text" if field.is_relation else field.db_type(connection)) for field in fields]
        staged = self._stage(types, [_values(field, rows) for field in fields])
        columns = [connection.ops.quote_name(field.column) for field in fields]
        values = ", ".join(_source(field, f"c{at}") for at, field in enumerate(fields))
        sql = f"INSERT INTO {model._meta.db_table} ({', '.join(columns)}) SELECT {values} FROM {staged} ORDER BY n"
        if key := _KEYS.get(model):
            sql += f" ON CONFLICT ({key}) DO UPDATE SET " + ", ".join(f"{name} = excluded.{name}" for name in columns)
        self._statements.append(sql)

    def drop_imported_hours(self, members: list[Member]) -> None:
        if members:
            self._statements.append(
                f"DELETE FROM {_table(Change)} WHERE imported AND member_id IN {self._ids(members)}"
            )

    def drop_changes(self, members: list[Member]) -> None:
        if members:
            self._statements.append(f"DELETE FROM {_table(Change)} WHERE member_id IN {self._ids(members)}")

    def remove(self, members: list[Member]) -> None:
        if members:
            ids = self._ids(members)
            self._statements += [
                f"UPDATE {_table(Tag)} SET member_id = NULL WHERE member_id IN {ids}",
                f"DELETE FROM {_table(Change)} WHERE member_id IN {ids}",
                f"DELETE FROM {_table(Member)} WHERE id IN {ids}",
            ]

    def _ids(self, members: list[Member]) -> str:
        return f"(SELECT c0 FROM {self._stage(['bigint'], [[member.pk for member in members]])})"

    def _stage(self, types: list[str], columns: list[list[Any]]) -> str:
        table = f"staged_{len(self._tables)}"
        declared = ", ".join(f"c{at} {kind}" for at, kind in enumerate(types))
        _execute(
            [f"DROP TABLE IF EXISTS {table}", f"CREATE TEMPORARY TABLE {table} (n integer PRIMARY KEY, {declared})"]
        )
        self._tables.append(table)
        rows = list(zip(range(len(columns[0])), *columns, strict=True))
        with connection.cursor() as cursor:
            cursor.executemany(f"INSERT INTO {table} VALUES (%s{', %s' * len(types)})", rows)
        return table


def _values(field: Any, rows: Sequence[Model]) -> list[Any]:
    values = map(attrgetter(field.name), rows)
    if field.is_relation:
        return [related and getattr(related, _KEYS[field.related_model]) for related in values]
    if field.get_internal_type() == "DateTimeField":
        return list(map(connection.ops.adapt_datetimefield_value, values))
    return list(values)


def _source(field: Any, column: str) -> str:
    model = field.related_model
    return f"(SELECT id FROM {_table(model)} WHERE {_KEYS[model]} = {column})" if model else column


def _table(model: type[Model]) -> str:
    return model._meta.db_table


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)

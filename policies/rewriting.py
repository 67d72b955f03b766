"""Brings a pack's text into line with changed values, and keeps its comments and layout."""

import tomllib
from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, Comment, InlineTable, Table, Whitespace

from policies.errors import PolicyError

Values = dict[str, Any]
WIDTH = 100
TANGLED = "The form cannot change this part of the file as it is laid out. Make the change under “The file”."


class Row(Values):
    """A table in a list, which knows where in that list it stood."""

    def __init__(self, values: Values, was_at: int | None = None) -> None:
        super().__init__(values)
        self.was_at = was_at


def rewrite(text: str, wanted: Values) -> str:
    try:
        document = tomlkit.parse(text if text.endswith("\n") else text + "\n")
        _merge(document, tomllib.loads(text), wanted)
        rewritten = document.as_string()
        # Tables may be scattered through a file in ways that tomlkit does not write back truly.
        if tomllib.loads(rewritten) == wanted:
            return rewritten
    except (TOMLKitError, ValueError):
        pass
    raise PolicyError(TANGLED)


def _merge(table: MutableMapping[str, Any], old: Values, new: Values) -> None:
    for key in old.keys() - new.keys():
        with _tail_kept(table):
            del table[key]
    for key, value in new.items():
        if key not in old:
            with _tail_kept(table):
                table[key] = _item(value, inline=isinstance(table, InlineTable))
        elif value == old[key]:
            continue
        elif isinstance(value, dict):
            _merge(table[key], old[key], value)
        elif isinstance(table[key], AoT) and value:
            _merge_rows(table[key], old[key], value)
        else:
            with _tail_kept(table):
                table[key] = _item(value, inline=True, replaces=table[key])


def _merge_rows(tables: AoT, old: list[Values], rows: list[Values]) -> None:
    """tomlkit files the comments above a table under the one before it. Here they move with their own."""
    before = list(tables.body)
    tails = list(map(_take_tail, before))
    tables.body.clear()
    for row in rows:
        was_at = row.was_at if isinstance(row, Row) else None
        table = tomlkit.item(dict(row)) if was_at is None else before[was_at]
        if was_at is not None:
            _merge(table, old[was_at], row)
        lead = tails[was_at - 1] if was_at else []
        if tables.body:
            _give_tail(tables.body[-1], lead or [tomlkit.nl()])
        else:
            table.trivia.indent += "".join(item.as_string() for item in lead).lstrip("\n")
        tables.body.append(table)
    _give_tail(tables.body[-1], tails[-1])


def _item(value: Any, inline: bool, replaces: object = None) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table() if inline else tomlkit.table()
        for key, each in value.items():
            table[key] = _item(each, inline)
        return table
    if not isinstance(value, list):
        return value
    if value and isinstance(value[0], dict) and not inline:
        return tomlkit.item([dict(row) for row in value])
    array = tomlkit.array()
    array.extend(_item(each, inline=True) for each in value)
    comments = list(_comments_in(replaces))
    if not comments and len(array.as_string()) <= WIDTH:
        return array
    lines = [*comments, *(f"{tomlkit.item(_item(each, inline=True)).as_string()}," for each in value)]
    return tomlkit.array("[\n" + "".join(f"  {line}\n" for line in lines) + "]")


def _comments_in(array: object) -> Iterator[str]:
    if isinstance(array, Array):
        yield from (item.trivia.comment for item in array._iter_items() if isinstance(item, Comment))


@contextmanager
def _tail_kept(table: object) -> Iterator[None]:
    """The comments that end a table introduce whatever follows it, so they stay last."""
    tail = _take_tail(table)
    yield
    _give_tail(table, tail)


def _last_body(table: object) -> list[Any]:
    if isinstance(table, AoT) and table.body:
        return _last_body(table.body[-1])
    if not isinstance(table, Table):
        return []
    body = table.value.body
    last = next((item for key, item in reversed(body) if key is not None), None)
    return _last_body(last) if isinstance(last, AoT | Table) else body


def _take_tail(table: object) -> list[Comment | Whitespace]:
    body = _last_body(table)
    tail: list[Comment | Whitespace] = []
    while body and isinstance(body[-1][1], Comment | Whitespace):
        tail.insert(0, body.pop()[1])
    return tail


def _give_tail(table: object, tail: list[Comment | Whitespace]) -> None:
    _last_body(table).extend((None, item) for item in tail)

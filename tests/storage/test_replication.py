import sqlite3
from contextlib import closing, suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic_core import from_json, to_json

from accountability.storage import replication

SCHEMA = """
    CREATE TABLE numbered (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, "order");
    CREATE TABLE named (key TEXT PRIMARY KEY, name, "order");
"""
WRITES = [
    'INSERT INTO numbered (name, "order") VALUES (:name, :value)',
    "INSERT OR IGNORE INTO named VALUES (:name, :n, :value)",
    'INSERT INTO named VALUES (:name, :n, :value) ON CONFLICT (key) DO UPDATE SET "order" = :value',
    "UPDATE numbered SET name = :name WHERE id = :n",
    "UPDATE named SET key = :name WHERE name = :n",
    "DELETE FROM numbered WHERE id = :n",
    "DELETE FROM named",
]
VALUES = st.none() | st.integers(-(2**63), 2**63 - 1) | st.floats(allow_nan=False) | st.text() | st.binary()
WRITE = st.tuples(
    st.sampled_from(WRITES),
    st.fixed_dictionaries({"name": st.sampled_from(["1", "01", "a'b"]), "n": st.integers(1, 3), "value": VALUES}),
)


def memory(source=None):
    database = sqlite3.connect(":memory:", isolation_level=None)
    if source:
        source.backup(database)
    return database


def logged_and_copy():
    server = memory()
    server.executescript(SCHEMA)
    replication.start(server)
    replication.make_copy(copy := memory(server))
    return server, copy


def bring_up(server, copy):
    if delta := from_json(to_json(replication.read(server, replication.position(copy)))):
        with replication.transaction(copy):
            replication.apply(copy, delta)
    return bool(delta)


def rows(database):
    return [database.execute(f"SELECT * FROM {table} ORDER BY 1").fetchall() for table in ("numbered", "named")]


@pytest.fixture
def pair():
    server, copy = logged_and_copy()
    with closing(server), closing(copy):
        yield server, copy


@settings(derandomize=True, deadline=None, max_examples=80, database=None)
@given(st.lists(st.lists(WRITE, max_size=8), max_size=4))
def test_a_copy_is_the_same_as_its_server_after_any_writes(rounds):
    server, copy = logged_and_copy()
    with closing(server), closing(copy):
        for writes in rounds:
            for write in writes:
                with suppress(sqlite3.IntegrityError):
                    server.execute(*write)
            assert bring_up(server, copy)
            assert rows(copy) == rows(server)


def test_a_server_that_was_put_back_and_has_grown_again_is_not_followed(pair):
    server, copy = pair
    with closing(memory(server)) as earlier:
        server.execute("INSERT INTO numbered (name) VALUES ('lost')")
        assert bring_up(server, copy)
        earlier.execute("INSERT INTO numbered (name) VALUES ('other'), ('another')")
        assert not bring_up(earlier, copy)


def test_a_copy_too_far_behind_must_start_afresh(pair, monkeypatch):
    server, copy = pair
    server.execute("INSERT INTO numbered (name) VALUES ('a'), ('b'), ('c')")
    with monkeypatch.context() as patch:
        patch.setattr(replication, "MOST_BYTES", 20)
        assert not bring_up(server, copy)
    monkeypatch.setattr(replication, "KEPT_CHANGES", 1)
    replication.prune(server)
    assert not bring_up(server, copy)


def test_nothing_is_applied_to_a_copy_that_has_taken_over(pair):
    server, copy = pair
    server.execute("INSERT INTO numbered (name) VALUES ('late')")
    delta = replication.read(server, replication.position(copy))
    copy.execute(f"DROP TABLE {replication.POSITION}")
    with pytest.raises(sqlite3.OperationalError), replication.transaction(copy):
        replication.apply(copy, delta)
    assert rows(copy) == [[], []]

"""The server's end of following: it answers each poll with what has changed, and notes how far behind the asker is."""

import sqlite3
import threading
from contextlib import closing
from typing import Any

from accountability.access.roles import Principal
from accountability.copies.standby import files, status
from accountability.copies.standby.errors import StandbyError
from accountability.copies.standby.models import Peer
from accountability.copies.standby.wire import Poll, schema_digest
from accountability.live import duty, service
from accountability.storage import replication
from accountability.storage.home import DATABASE, home_dir, is_embedded
from accountability.storage.journal import clock

HOLD_S = 0.4  # a poll waits this long for a command, and is then answered with whatever else there is
PATIENCE_S = 1.0

_news = threading.Condition()
_wanted_at = 0.0  # a command is waiting until a standby has all that was stored before this
_reading = threading.Lock()
_database: sqlite3.Connection | None = None


def start_log() -> None:
    with closing(replication.connect(home_dir() / DATABASE)) as database:
        replication.start(database)


def check_alike(poll: Poll) -> None:
    if poll.schema_digest != schema_digest():
        raise StandbyError("The server and its standby must run the same release of Parboard.")
    if (poll.position is not None) != is_embedded():
        raise StandbyError("The server and its standby must both use SQLite, or both PostgreSQL.")


def answer(poll: Poll, standby: Principal, url: str) -> dict[str, Any]:
    """`delta` is None if the standby must start afresh."""
    check_alike(poll)
    _note(poll, standby, url)
    if poll.held_at:
        with _news:
            _news.wait_for(lambda: _wanted_at > poll.held_at, HOLD_S)
    duty.check_is_server()
    read_at, ours = clock.now(), files.contents(home_dir())
    return {
        "delta": poll.position and _read(replication.Position(*poll.position)),
        "files": None if files.digest(ours) == poll.files_digest else files.encode(ours),
        "read_at": read_at,
        "well": service.writer is None or service.writer.is_well(),
    }


def await_copy() -> None:
    """A standby that has fallen behind is not waited for, and every board says that it has."""
    global _wanted_at
    asked = clock.now()
    if in_step := [id for id, copy in status.standbys.copy().items() if copy.state() == "in_step"]:
        with _news:
            _wanted_at = max(_wanted_at, asked)
            _news.notify_all()
            _news.wait_for(lambda: all(status.standbys[id].held_at >= asked for id in in_step), PATIENCE_S)


def _note(poll: Poll, standby: Principal, url: str) -> None:
    now, known = clock.now(), status.standbys.get(standby.token_id)
    held_at = min(poll.held_at, now)
    if not is_embedded():
        Peer.objects.update_or_create(
            token_id=standby.token_id, defaults={"url": url, "heard_at": now, "held_at": held_at}
        )
        return
    if is_new := known is None or known.url != url:
        Peer.objects.update_or_create(token_id=standby.token_id, defaults={"url": url})
        if url:
            Peer.objects.filter(url=url).exclude(token_id=standby.token_id).delete()
    with _news:
        status.standbys[standby.token_id] = duty.Copy(status.STANDBY, url, held_at, now)
        _news.notify_all()
    status.publish(reread=is_new)


def _read(since: replication.Position) -> replication.Delta | None:
    global _database
    with _reading:
        _database = _database or replication.connect(home_dir() / DATABASE)
        return replication.read(_database, since)

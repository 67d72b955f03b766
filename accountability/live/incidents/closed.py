"""Closed incidents are read away from the writer, and long ones in another process, so that they hold up nothing."""

import threading
from typing import Any

import django
from django.db import connections

from accountability.live.errors import Unavailable
from accountability.server.offload.lanes import Lane
from accountability.server.offload.worker import Stopped

KEPT = 3
SHORT_ENTRIES = 3000  # these fold sooner than a process starts

_lane = Lane()
_recent: dict[str, Any] = {}  # by the hash of the last entry
_one_at_a_time = threading.Lock()


def read(incident_id: int, entries: int, member_id: str | None = None) -> Any:
    """The board as it is served, or else one member."""
    if entries <= SHORT_ENTRIES:
        return _read(incident_id, member_id)
    try:
        return _lane.submit(_read_in_worker, incident_id, member_id).result()
    except Stopped as why:
        raise Unavailable(f"Reading that incident {why}.") from None


def _read_in_worker(incident_id: int, member_id: str | None) -> Any:
    django.setup()
    try:
        return _read(incident_id, member_id)
    finally:
        connections.close_all()


def _read(incident_id: int, member_id: str | None) -> Any:
    # Not at the top: the worker imports this module before it has set Django up.
    from accountability.live.boards.served import served_board, shown_at
    from accountability.live.incidents.loaded import Loaded
    from accountability.live.incidents.memory import find_incident

    row = find_incident(incident_id)
    with _one_at_a_time:
        loaded = _recent[row.head] = _recent.pop(row.head, None) or Loaded.load(row)
        if len(_recent) > KEPT:
            del _recent[next(iter(_recent))]
        return served_board(loaded, [], []) if member_id is None else loaded.scene.member(member_id, shown_at(loaded))

"""Closed incidents are read on the asker's own thread, so that folding an old journal holds up no open one."""

import threading
from collections.abc import Callable
from typing import TypeVar

from accountability.journal.models import Incident
from accountability.live.incidents.loaded import Loaded

T = TypeVar("T")

KEPT = 3

_recent: dict[str, Loaded] = {}  # by the hash of the last entry
_one_at_a_time = threading.Lock()


def read(row: Incident, reader: Callable[[Loaded], T]) -> T:
    with _one_at_a_time:
        loaded = _recent.pop(row.head) if row.head in _recent else Loaded.load(row)
        _recent[row.head] = loaded
        if len(_recent) > KEPT:
            del _recent[next(iter(_recent))]
        return reader(loaded)

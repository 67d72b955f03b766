"""What one portal has learnt from the entries made through it, since its receivers were last moved."""

from math import inf
from statistics import median
from typing import NamedTuple

from accountability.tracking.yardstick import NO_ENTRY, Entry

MOST_TAGS, MOST_COMPARED = 4096, 15


class Lesson(NamedTuple):
    post: str
    tag: str
    entry: Entry


class Lessons:
    def __init__(self, since: float = -inf) -> None:
        self.since = since
        self.changes = 0
        self._entries: dict[str, Entry] = {}  # the newest last
        self._restored: dict[str, tuple[float, Entry]] = {}

    def learn(self, tag: str, entry: Entry) -> bool:
        """False if it is nothing new."""
        if entry == self._entries.get(tag, NO_ENTRY):
            return False
        self._entries.pop(tag, None)
        if entry != NO_ENTRY:
            self._entries[tag] = entry
        if len(self._entries) > MOST_TAGS:
            del self._entries[oldest := next(iter(self._entries))]
            self._restored.pop(oldest, None)
        self.changes += 1
        return True

    def restore(self, tag: str, entry: Entry, at: float) -> None:
        """Take what had been learnt of a tag by `at`, before a restart or by another worker."""
        self.learn(tag, entry)
        self._restored[tag] = at, entry
        self.changes += 1

    def restored(self, tag: str) -> tuple[float, Entry]:
        return self._restored.get(tag, (self.since, NO_ENTRY))

    def usual(self, but_for: str) -> Entry:
        """The middle levels of the other tags that came in last."""
        others = [entry for tag, entry in list(self._entries.items())[-MOST_COMPARED:] if tag != but_for]
        return Entry(*map(median, zip(*others, strict=True))) if others else NO_ENTRY

"""What is wrong with the server itself. Every board shows these."""

import logging
from typing import Literal, TypedDict

from accountability.storage.journal import clock

Kind = Literal["storage", "disk_low", "overload", "clock_step", "long_incident"]

log = logging.getLogger(__name__)


class Notice(TypedDict):
    kind: Kind
    text: str


class Notices:
    def __init__(self) -> None:
        self._standing: dict[Kind, tuple[str, float]] = {}

    def post(self, kind: Kind, text: str, for_s: float) -> None:
        """Show a notice for a time. A fault that lasts is posted again and again, so one that ends clears itself."""
        now = clock.now()
        if self._standing.get(kind, ("", 0))[1] < now:
            log.warning("%s", text)
        self._standing = {**self._standing, kind: (text, now + for_s)}

    def current(self) -> list[Notice]:
        now = clock.now()
        return [{"kind": kind, "text": text} for kind, (text, until) in self._standing.items() if until >= now]

"""The one interface between a source and the rest of the node."""

from typing import Protocol

POLL_S = 0.25  # how often a source asks its device whether it still works
ANSWER_S = 2.0  # how long the device may take to answer
RETRY_S = 1.0


class Sink(Protocol):
    def hear(self, receiver: str, tag: str, rssi_dbm: float, at: float | None = None, sender: int = 0) -> None:
        """`at` is on the node's clock, and is now by default. `sender` is from `identity.sender_of`."""

    def battery(self, tag: str, mv: int) -> None: ...

    def vouch(self, receiver: str) -> None:
        """The receiver works, and has since the last call. One that nobody vouches for is soon counted as deaf."""

    def fail(self, receiver: str, why: str) -> None:
        """The receiver is deaf until it is next vouched for. `why` says what is wrong and how to mend it."""


class Source(Protocol):
    async def run(self, sink: Sink) -> None: ...


class Deaf(Exception):
    """A device cannot hear. The message says why, and how to mend it."""

"""Runs a drill's lines on a scene, standing in for the nodes' heartbeats and the server's clock."""

from collections.abc import Iterable, Iterator
from typing import Any

from accountability.core.entry import Entry
from accountability.core.errors import Malformed, Refused
from accountability.practice.drills.script import Health, Heard, Line, Look
from accountability.scene import Scene

BATCH_S = 0.25
SETTLED_S = 15  # after this much silence the tracker has no more to say, and the clock may jump


class Runner:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.entries: list[Entry] = []
        self.t = 0.0
        self._busy_until = 0.0
        self._broken: set[str] = set()

    def run(self, lines: Iterable[Line]) -> Iterator[dict[str, Any]]:
        """Each look, and each refusal."""
        for line in lines:
            self._run_batches_before(line.t)
            self._busy_until = line.t + SETTLED_S
            if isinstance(line, Heard):
                self.scene.hear(line.receiver, line.tag, line.rssi, line.t if line.at is None else line.at)
                continue
            self._close_batch(line.t)
            t = int(line.t) if line.t == int(line.t) else line.t
            if isinstance(line, Health):
                (self._broken.discard if line.ok else self._broken.add)(line.receiver)
                self._close_batch(line.t)
            elif isinstance(line, Look):
                yield {"t": t, "board": self.scene.board(line.t)}
            else:
                try:
                    self.entries += self.scene.command(line.command, line.t, "Drill")
                except (Malformed, Refused) as why:
                    yield {"t": t, "refused": str(why)}

    def _run_batches_before(self, t: float) -> None:
        while (end := (self.t // BATCH_S + 1) * BATCH_S) < t:
            self._close_batch(end if end <= self._busy_until else max(end, t - BATCH_S))

    def _close_batch(self, t: float) -> None:
        for receiver in self.scene.receivers:
            self.scene.cover(receiver, self.t, t, receiver not in self._broken, proven=True)
        self.entries += self.scene.advance(t)
        self.t = t

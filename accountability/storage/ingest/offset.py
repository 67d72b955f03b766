"""How far the server's clock is ahead of a node's.

A request is stamped before it arrives, which bounds the offset from above. An answer is stamped before the node
receives it, which bounds it from below. By the lower bound nothing is dated later than it was heard.
"""

from typing import NamedTuple

DRIFT = 200e-6  # two ordinary crystals, each at the far end of its tolerance


class Offset(NamedTuple):
    least: float | None  # known only for a node that echoes
    most: float
    measured: float  # on the server's clock

    @property
    def seconds(self) -> float:
        """Without an echo, the quickest request so far sets it, and a delayed one is seen to be old."""
        return self.most if self.least is None else self.least

    def seconds_around(self, node_time: float) -> float:
        """The offset for a clock that can no longer be measured, allowing for drift since it last was."""
        return self.seconds - DRIFT * abs(node_time + self.seconds - self.measured)


def measure(before: Offset | None, arrived: float, now: float, echo: tuple[float, float] | None) -> Offset:
    """The bounds after a request that was stamped `now` by the node, and `arrived` by the server."""
    ceiling = most = arrived - now
    floors = []
    if before:
        drift_s = DRIFT * abs(arrived - before.measured)
        most = min(most, before.most + drift_s)
        if before.least is not None:
            floors.append(before.least - drift_s)
    if echo:
        floors.append(echo[0] - echo[1] - DRIFT * abs(now - echo[1]))
    # Bounds cross only when a clock has jumped or slept. This request's own ceiling is then the one sure thing.
    least = max((floor for floor in floors if floor <= ceiling), default=None)
    if least is not None and least > most:
        most = ceiling
    if least is not None:  # it held when the request was sent, but drift is reckoned from when that arrived
        least -= DRIFT * (ceiling - least)
    return Offset(least, most, arrived)

"""Finds an adapter that drops repeated adverts, by setting it against the node's other receivers."""

import math
from collections import OrderedDict
from dataclasses import dataclass

from scanners.identity import MOST_ADDRESSES

REPEAT_S = 2.0  # a beacon that is heard again this soon has got past any filter
FILTER_S = 15.0  # such an adapter lets a tag through again in about 10 s
MISSED = 6


@dataclass
class _Report:
    at: float
    rssi_dbm: float
    missed: int = 0  # adverts that other receivers have had since, though they were no louder there


class Repeats:
    def __init__(self) -> None:
        self._reports: OrderedDict[str, dict[str, _Report]] = OrderedDict()  # by address, then receiver
        self._repeated_at: dict[str, float] = {}
        self._dropped_at: dict[str, float] = {}

    def note(self, receiver: str, address: str, rssi_dbm: float, now: float) -> None:
        reports = self._reports[address] = self._reports.pop(address, {})
        if len(self._reports) > MOST_ADDRESSES:
            self._reports.popitem(last=False)
        for other, report in reports.items():
            if other == receiver:
                if now - report.at <= REPEAT_S:
                    self._repeated_at[receiver] = now
            elif rssi_dbm <= report.rssi_dbm and now - report.at <= FILTER_S:
                report.missed += 1
                if report.missed >= MISSED and report.at - self._repeated_at.get(other, -math.inf) > FILTER_S:
                    self._dropped_at[other] = now
        reports[receiver] = _Report(now, rssi_dbm)

    def dropped_by(self, receiver: str, now: float) -> bool:
        """It has lately missed what it should have heard, and has repeated nothing since."""
        return self._dropped_at.get(receiver, -math.inf) > max(now - FILTER_S, self._repeated_at.get(receiver, 0.0))

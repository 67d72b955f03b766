"""Tells packets from ghosts. bleak calls back with a device's whole cached state whenever any part of it changes."""

from collections import OrderedDict
from collections.abc import Mapping
from enum import Enum, auto
from typing import Any

from scanners.wire import possible_rssi

MOST_DEVICES = 4096


class Callback(Enum):
    GHOST = auto()  # nothing was heard
    EMPTY = auto()
    PACKET = auto()


class GhostFilter:
    def __init__(self, remembered_rssi: Mapping[str, int]) -> None:
        self._remembered_rssi = dict(remembered_rssi)
        self._last: OrderedDict[str, tuple[object, object, object]] = OrderedDict()

    def judge(self, path: str, properties: Mapping[str, Any]) -> Callback:
        rssi, manufacturer, service = state = (
            properties.get("RSSI", -127),
            properties.get("ManufacturerData"),
            properties.get("ServiceData"),
        )
        last = self._last.pop(path, None)
        self._last[path] = state
        if len(self._last) > MOST_DEVICES:
            self._last.popitem(last=False)
        if last is None:
            signal = payload = self._remembered_rssi.pop(path, None) != rssi
        else:
            # Identity, not equality: bleak keeps the very object for a property that BlueZ did not send again, and
            # a tag at rest sends equal values. Were that to change, a repeat would be dropped, which is the safe way.
            signal = rssi is not last[0]
            payload = manufacturer is not last[1] or service is not last[2]
        if not possible_rssi(rssi) or not (signal or payload):
            return Callback.GHOST
        if manufacturer or service:
            return Callback.PACKET if payload else Callback.EMPTY
        return Callback.PACKET if properties.get("Name") or properties.get("UUIDs") else Callback.EMPTY

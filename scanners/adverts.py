"""Reads beacon frames out of BLE adverts: iBeacon, AltBeacon, and Eddystone UID and TLM."""

from collections.abc import Mapping
from typing import NamedTuple
from uuid import UUID

APPLE = 0x004C
EDDYSTONE = "0000feaa-0000-1000-8000-00805f9b34fb"

_FLAGS, _SERVICE_DATA_16, _MANUFACTURER_DATA = 0x01, 0x16, 0xFF
_UID_FRAME, _TLM_FRAME = 0x00, 0x20


class Advert(NamedTuple):
    """`tags` is empty for anything but a beacon, and has several if one device sends several kinds of frame."""

    tags: tuple[str, ...] = ()
    battery_mv: int | None = None
    eddystone: bool = False  # it has an Eddystone frame of some kind, though perhaps not the one that names it
    empty: bool = False  # a signal with nothing in it, which a failed radio can also make up

    @property
    def tag(self) -> str | None:
        return self.tags[0] if self.tags else None


def decode_advert(raw: bytes) -> Advert:
    """Decodes advertising data as it is sent on the air. Never raises: what is cut short or unknown is left out."""
    if not (raw[3:] if raw[:2] == bytes([2, _FLAGS]) else raw).strip(b"\0"):
        return Advert(empty=True)
    return decode_fields(*split_advert(raw))


def split_advert(raw: bytes) -> tuple[dict[int, bytes], dict[str, bytes]]:
    """Manufacturer data by company and service data by UUID, which is how BlueZ hands an advert over."""
    manufacturer, service = {}, {}
    start = 0
    while start < len(raw):
        length = raw[start]
        field = raw[start + 1 : start + 1 + length]
        start += 1 + length
        if len(field) < max(length, 3):  # cut short, padding between an advert and its scan response, or no data
            continue
        key = int.from_bytes(field[1:3], "little")
        if field[0] == _MANUFACTURER_DATA:
            manufacturer[key] = field[3:]
        elif field[0] == _SERVICE_DATA_16:
            service[f"0000{key:04x}{EDDYSTONE[8:]}"] = field[3:]
    return manufacturer, service


def decode_fields(manufacturer: Mapping[int, bytes], service: Mapping[str, bytes]) -> Advert:
    tags = []
    # The power byte, and AltBeacon's reserved byte, are not read: real tags send anything there, or nothing.
    for company, data in manufacturer.items():
        if len(data) < 22:
            continue
        if company == APPLE and data[:2] == b"\x02\x15":
            major, minor = int.from_bytes(data[18:20]), int.from_bytes(data[20:22])
            tags.append(f"ibeacon:{UUID(bytes=bytes(data[2:18]))}:{major}:{minor}")
        elif data[:2] == b"\xbe\xac":
            tags.append(f"altbeacon:{data[2:22].hex()}")
    frame = service.get(EDDYSTONE, b"")
    battery_mv = None
    if len(frame) >= 18 and frame[0] == _UID_FRAME:
        tags.append(f"eddystone:{frame[2:12].hex()}:{frame[12:18].hex()}")
    elif len(frame) >= 14 and frame[0] == _TLM_FRAME and frame[1] == 0:  # version 1 is encrypted
        battery_mv = int.from_bytes(frame[2:4]) or None  # zero means that it has no battery
    return Advert(tuple(tags), battery_mv, bool(frame))

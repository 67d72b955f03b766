"""What one request from a gateway says, whoever made the gateway."""

import json
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from uuid import UUID

from accountability.errors import ParboardError
from scanners.adverts import Advert, decode_advert
from scanners.wire import Rejected

MAX_EPOCH_S = 1e10


class Unreadable(ParboardError):
    """Nothing in the request says which gateway sent it."""


class Report(NamedTuple):
    position: int
    address: str
    rssi_dbm: float
    advert: Advert
    stamp: float | None  # seconds on the gateway's wall clock, which may be wrong by years


@dataclass
class GatewayUpload:
    gateway: str
    reports: list[Report] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)  # never quotes a line, which may hold a bystander's address


def read_address(text: object, what: str) -> str:
    digits = text.strip().replace(":", "").replace("-", "") if isinstance(text, str) else ""
    if not re.fullmatch(r"[0-9A-Fa-f]{12}", digits):
        raise ValueError(f"{what}: it must be 12 hex digits")
    return bytes.fromhex(digits).hex(":")


def read_number(value: object, what: str, most: float) -> float:
    """Some firmware quotes its numbers."""
    if isinstance(value, str) and re.fullmatch(r"[-+]?[0-9]{1,15}(\.[0-9]{1,9})?", value.strip()):
        value = float(value)
    if isinstance(value, bool) or not isinstance(value, int | float) or not -most <= value <= most:
        raise ValueError(f"{what}: it is missing, out of range or not a number")
    return float(value)


def read_advert(text: object, what: str) -> Advert:
    if not isinstance(text, str) or not re.fullmatch(r"([0-9A-Fa-f]{2}){0,1650}", text.strip()):
        raise ValueError(f"{what}: it must be pairs of hex digits")
    return decode_advert(bytes.fromhex(text.strip()))


def read_ibeacon(entry: dict[str, Any], uuid_key: str, *number_keys: str) -> Advert:
    """A frame that the gateway has decoded itself."""
    try:
        uuid = UUID(entry[uuid_key])
    except (ValueError, TypeError, AttributeError):
        raise ValueError(f"{uuid_key}: it must be 32 hex digits") from None
    major, minor = (read_number(entry.get(key), key, 0xFFFF) for key in number_keys)
    if any(number < 0 or number % 1 for number in (major, minor)):
        raise ValueError(f"{' and '.join(number_keys)}: they must be whole numbers from 0 to 65535")
    return Advert((f"ibeacon:{uuid}:{major:.0f}:{minor:.0f}",))


def read_entries(text: str) -> list[Any]:
    """Those of a JSON array, of an object's `data`, or the one object. One that cannot be read is None."""
    whole = _parse(text)
    if isinstance(whole, dict):
        whole = whole.get("data", [whole])
    if isinstance(whole, list):
        return whole
    # One stray quote in a passer-by's device name spoils the array, but most entries are flat and can be read singly.
    return [_parse(entry) for entry in re.findall(r"\{[^{}]*\}", text)]


def _parse(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError):
        return None

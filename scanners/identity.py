"""Which tags an advert stands for. Whatever is neither a beacon nor enrolled stands for none, and goes no further."""

import hashlib
from collections import OrderedDict
from collections.abc import Container
from functools import lru_cache

from scanners.adverts import Advert

REMEMBER_S = 120.0
MOST_ADDRESSES = 4096


@lru_cache(MOST_ADDRESSES)
def sender_of(address: str) -> int:
    """Tells one device from another without giving its address. It is the same everywhere, and never 0."""
    return int.from_bytes(hashlib.sha256(address.lower().encode()).digest()[:4]) >> 1 or 1


class Identities:
    """Remembers what each address last called itself, because Eddystone telemetry does not say whose it is."""

    def __init__(self) -> None:
        self._heard: OrderedDict[str, tuple[dict[str, str], float]] = OrderedDict()

    def read(self, address: str, advert: Advert, at: float, enrolled: Container[str] = ()) -> tuple[str, ...]:
        """`address` has colons; `at` is in seconds; `enrolled` holds `mac:` tags."""
        mac = f"mac:{address.lower()}"
        if mac in enrolled:
            return (mac,)  # its factory beacon frame, which others may share, would show up as a stranger
        if not advert.tags and not advert.eddystone:
            return ()
        by_kind, heard_at = self._heard.pop(mac, ({}, at))
        if at - heard_at > REMEMBER_S:  # addresses rotate, so this may be another device by now
            by_kind = {}
        by_kind.update((tag.partition(":")[0], tag) for tag in advert.tags)
        self._heard[mac] = by_kind, at
        if len(self._heard) > MOST_ADDRESSES:
            self._heard.popitem(last=False)
        return tuple(dict.fromkeys((*advert.tags, *by_kind.values()))) if advert.eddystone else advert.tags

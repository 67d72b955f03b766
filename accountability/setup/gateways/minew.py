"""Minew G1 JSON: an array with one entry for the gateway, then one for each advert."""

from datetime import UTC, datetime
from typing import Any

from accountability.setup.gateways.post import (
    GatewayUpload,
    Report,
    Unreadable,
    read_address,
    read_advert,
    read_entries,
    read_ibeacon,
    read_number,
)
from scanners.adverts import Advert
from scanners.wire import Rejected


def read_minew(body: bytes) -> GatewayUpload:
    entries = read_entries(body.decode("utf-8-sig", errors="replace"))
    own = next((entry for entry in entries if isinstance(entry, dict) and entry.get("type") == "Gateway"), None)
    if own is None:
        raise Unreadable('The body has no entry of type "Gateway". Set the gateway\'s data format to JSON, long.')
    try:
        post = GatewayUpload(read_address(own.get("mac"), "mac"))
    except ValueError as error:
        raise Unreadable(f'The entry of type "Gateway" cannot be read. {error}.') from None
    for index, entry in enumerate(entries):
        if entry is not own:
            try:
                post.reports.append(_read_entry(index, entry))
            except ValueError as error:
                post.rejected.append(Rejected(index=index, why=str(error)))
    return post


def _read_entry(index: int, entry: Any) -> Report:
    if not isinstance(entry, dict):
        raise ValueError("it is not a JSON object")
    address, rssi_dbm = read_address(entry.get("mac"), "mac"), read_number(entry.get("rssi"), "rssi", 255)
    if entry.get("rawData"):  # before the gateway's own decoding, whose byte order varies
        advert = read_advert(entry["rawData"], "rawData")
    elif "ibeaconUuid" in entry:
        advert = read_ibeacon(entry, "ibeaconUuid", "ibeaconMajor", "ibeaconMinor")
    else:
        # What it has decoded as some sensor had something in it.
        advert = Advert(empty=entry.get("type") in (None, "", "Unknown", "iBeacon") and not entry.get("bleName"))
    return Report(index, address, rssi_dbm, advert, _stamp(entry.get("timestamp")))


def _stamp(text: Any) -> float:
    try:
        moment = datetime.fromisoformat(text)
        # A wrong zone is one more constant error of the gateway's clock, and is learned with the rest.
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except (ValueError, TypeError, OverflowError):
        raise ValueError("timestamp: it must be an ISO date and time") from None

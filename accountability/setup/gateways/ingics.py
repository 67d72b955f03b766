"""Ingics lines: `$GPRP,<tag address>,<gateway address>,<rssi>,<advert>[,<epoch>]`, or an iGS03's decoded JSON."""

import re
from collections import Counter
from typing import Any

from accountability.setup.gateways.post import (
    MAX_EPOCH_S,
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

ADVERTS = ("$GPRP", "$LRAD", "$1MAD")
SCAN_RESPONSES = ("$RSPR", "$SRRP", "$LRSR", "$1MSR")
ABOUT_ITSELF = ("$HBRP", "$GPSR")  # heartbeat and position


def read_ingics(body: bytes) -> GatewayUpload:
    named: list[tuple[int, str, Report | None]] = []
    rejected = []
    for index, item in enumerate(_items(body.decode("utf-8-sig", errors="replace"))):
        try:
            named.append((index, *(_read_line if isinstance(item, str) else _read_decoded)(index, item)))
        except ValueError as error:
            rejected.append(Rejected(index=index, why=str(error)))
    if not named:
        why = f" The first line: {rejected[0].why}." if rejected else ""
        raise Unreadable(f"The body has no Ingics line, such as $GPRP,TAG,GATEWAY,RSSI,ADVERT.{why}")
    post = GatewayUpload(Counter(gateway for _, gateway, _ in named).most_common(1)[0][0], rejected=rejected)
    for index, gateway, report in named:
        if gateway != post.gateway:
            rejected.append(Rejected(index=index, why="gateway address: the other lines name a different one"))
        elif report:
            post.reports.append(report)
    return post


def _items(text: str) -> list[Any]:
    if text.lstrip().startswith(("{", "[")) and re.search(r'"tag"\s*:', text):
        return read_entries(text)
    if text.lstrip().startswith(("{", "[")):  # its JSON setting wraps the same lines in {"data": [...]}
        return [line.removesuffix("\\r\\n") for line in re.findall(r'\$[^"$]*', text)]
    # A line also ends where the next begins, so one that is cut short does not take its neighbour along.
    return [line for line in re.split(r"[\r\n]+|(?=\$)", text) if line.strip()]


def _read_line(index: int, line: str) -> tuple[str, Report | None]:
    kind, *fields = (field.strip() for field in line.split(","))
    if kind in ABOUT_ITSELF and len(fields) >= 2:
        return read_address(fields[1], "gateway address"), None
    if kind not in ADVERTS + SCAN_RESPONSES:
        raise ValueError(f"it must start with one of {', '.join(ADVERTS + SCAN_RESPONSES)}")
    if len(fields) not in (4, 5):
        raise ValueError("it must have a tag address, a gateway address, an RSSI, an advert and perhaps a time")
    address, gateway = read_address(fields[0], "tag address"), read_address(fields[1], "gateway address")
    rssi_dbm, advert = read_number(fields[2], "rssi", 255), read_advert(fields[3], "advert")
    stamp = read_number(fields[4], "time", MAX_EPOCH_S) if len(fields) == 5 else None
    if kind in SCAN_RESPONSES and not (advert.tags or advert.eddystone):
        return gateway, None  # it follows an advert that was already counted
    return gateway, Report(index, address, rssi_dbm, advert, stamp)


def _read_decoded(index: int, entry: Any) -> tuple[str, Report | None]:
    if not isinstance(entry, dict):
        raise ValueError("it is not a JSON object")
    gateway = read_address(entry.get("gw", entry.get("reader")), "gw")  # firmware has short names and long ones
    address, rssi_dbm = read_address(entry.get("tag"), "tag"), read_number(entry.get("rssi"), "rssi", 255)
    if address == gateway:  # its heartbeat or position
        return gateway, None
    if raw := entry.get("raw_data") or entry.get("payload"):
        advert = read_advert(raw, "raw_data")
    elif "uuid" in entry and "major" in entry:
        advert = read_ibeacon(entry, "uuid", "major", "minor")
    else:  # one of the maker's sensors, which can be enrolled by its address
        volts = entry.get("vbatt", entry.get("battery"))
        battery_mv = round(volts * 1000) if isinstance(volts, int | float) and 0 < volts < 10 else None
        advert = Advert(
            battery_mv=battery_mv, empty=not str(entry.get("type")).lower().startswith(("ibs", "irs", "iws"))
        )
    stamp = read_number(entry["ts"], "ts", MAX_EPOCH_S) if "ts" in entry else None
    return gateway, Report(index, address, rssi_dbm, advert, stamp)

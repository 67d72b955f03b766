"""What gateways send, built from the formats' descriptions."""

import json
from datetime import UTC, datetime

GATEWAY = "AC0000000001"
BEACON_ADDRESS, PHONE_ADDRESS = "C00000000007", "5E11223344F5"
UUID = "00112233445566778899AABBCCDDEEFF"
TAG = "ibeacon:00112233-4455-6677-8899-aabbccddeeff:1:2"
IBEACON = f"0201061AFF4C000215{UUID}00010002C5"
PHONE = "02011A07FF4C0010020B00"
EDDYSTONE_TAG = f"eddystone:{'0a' * 10}:{'0b' * 6}"
EDDYSTONE_UID = f"0303AAFE1516AAFE00EE{'0A' * 10}{'0B' * 6}"


def telemetry(battery_mv):
    return f"0303AAFE1116AAFE2000{battery_mv:04X}{'00' * 10}"


def line(stamp=None, rssi=-60, advert=IBEACON, address=BEACON_ADDRESS, gateway=GATEWAY, kind="GPRP"):
    return f"${kind},{address},{gateway},{rssi},{advert}" + ("" if stamp is None else f",{stamp}")


def ingics(*lines):
    return "".join(f"{each}\r\n" for each in lines).encode()


def entry(stamp, rssi=-60, address=BEACON_ADDRESS, **fields):
    timestamp = datetime.fromtimestamp(stamp, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
    fields = fields or {"rawData": IBEACON}
    return {"timestamp": timestamp, "type": "Unknown", "mac": address, "bleName": "", "rssi": rssi, **fields}


def minew(*entries, gateway=GATEWAY):
    own = {"timestamp": "2001-01-01T00:00:00Z", "type": "Gateway", "mac": gateway, "gatewayFree": 90}
    return json.dumps([own, *entries]).encode()

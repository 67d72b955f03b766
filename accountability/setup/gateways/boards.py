"""ESP32 boards that this server listens to itself: adding one, and the ESPHome configuration that it needs."""

import base64
import json
import re
import secrets
from importlib.resources import files

from django.db import transaction
from django.db.models import QuerySet
from django.utils.text import slugify
from pydantic import ValidationError

from accountability.access.names import clean_name
from accountability.access.roles import Role
from accountability.access.tokens import create_token, live_tokens
from accountability.errors import ParboardError
from accountability.setup.gateways.models import Board
from accountability.storage.ingest import receivers
from accountability.storage.ingest.models import Receiver
from scanners.config import EsphomeReceiver

CHIPS = {"esp32": "ESP32", "esp32s3": "ESP32-S3", "esp32c3": "ESP32-C3", "esp32c6": "ESP32-C6"}
NAME_CHARS = 24  # ESPHome allows 31, and some digits follow


class BoardError(ParboardError):
    pass


def live_boards() -> QuerySet[Board]:
    return Board.objects.filter(token__in=live_tokens()).select_related("token")


def add_board(name: str, address: str = "", key: str = "") -> Board:
    """With no address it is found by mDNS, and with no key it gets a new one."""
    name = clean_name(name)
    receiver = slugify(name).replace("_", "-")[:NAME_CHARS].strip("-")
    if not receiver:
        raise BoardError("The name needs some Latin letters or digits, from which the receiver's id is made.")
    key = key.strip() or base64.b64encode(secrets.token_bytes(32)).decode()
    # The digits keep it apart from a neighbouring department's board of the same name.
    board = Board(receiver=receiver, hostname=f"{receiver}-{secrets.token_hex(3)}", key=key)
    with transaction.atomic():
        held = Receiver.objects.filter(id=receiver, node__in=live_tokens().values("id"))
        if held.exists() or live_boards().filter(receiver=receiver).exists():
            raise BoardError(f"There is a receiver {receiver} already. Choose another name, or revoke that one.")
        receivers.free(receiver)
        board.token = create_token(name, Role.NODE)[0]  # nobody needs its secret: it names the node, and can be revoked
        set_address(board, address)
    return board


def set_address(board: Board, address: str) -> None:
    board.address = address.strip()
    wanted = as_receiver(board)
    for other in live_boards().exclude(token=board.token):
        if (theirs := as_receiver(other)).host == wanted.host and theirs.port == wanted.port:
            raise BoardError(f"{other.token.name} has that address. A board sends its adverts to one listener only.")
    board.save()


def as_receiver(board: Board) -> EsphomeReceiver:
    where: dict[str, object] = {"host": board.address or f"{board.hostname}.local"}
    if with_port := re.fullmatch(r"([^:]+):([0-9]{1,5})", board.address):
        where = {"host": with_port[1], "port": int(with_port[2])}
    try:
        return EsphomeReceiver.model_validate({"id": board.receiver, "kind": "esphome", "key": board.key, **where})
    except ValidationError as error:
        if error.errors()[0]["loc"] == ("key",):
            raise BoardError("An encryption key has 44 characters, and ends with =.") from None
        raise BoardError("An address is like 192.168.8.21 or door.local, with no http://.") from None


def configuration(board: Board, chip: str, wifi_name: str, wifi_password: str) -> str:
    if chip not in CHIPS:
        raise BoardError(f"The chip must be one of {', '.join(CHIPS.values())}.")
    if not 0 < len(wifi_name.encode()) <= 32 or not wifi_name.isprintable():
        raise BoardError("A Wi-Fi name has 1 to 32 characters.")
    if not 8 <= len(wifi_password) <= 64 or not wifi_password.isprintable():
        raise BoardError("A Wi-Fi password has 8 to 64 characters.")
    values = {"name": board.hostname, "chip": chip, "key": board.key}
    values |= {"wifi_name": wifi_name, "wifi_password": wifi_password}

    def filled(secret: re.Match[str]) -> str:
        text = json.dumps(values[secret[1]], ensure_ascii=False)  # a JSON string is a YAML string
        return f"!literal {text}" if re.search(r"[${]", text) else text  # or ESPHome would expand it

    return re.sub(r"!secret (\w+)", filled, files("scanners").joinpath("esphome.yaml").read_text("utf-8"))

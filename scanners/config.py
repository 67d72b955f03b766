"""A node's configuration file. Every complaint names the key or the line."""

import codecs
import difflib
import re
import tomllib
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from scanners.errors import NodeError
from scanners.spool import LIMIT_BYTES
from scanners.tags import canonical_tag
from scanners.wire import MAX_NAME_CHARS, MAX_RECEIVERS

FORMAT = 1
DEFAULT_PATH = Path("/etc/parboard/node.toml")
# What to say of a file that does not parse, by what stands in it outside its comments.
_SLIPS = {
    r"(?m)^\s*```": "Delete the lines of ``` that came with a copy from a page.",
    r"(?m)^[^#\n]*[“”‘’]": 'Use straight quotes (").',
    r"(?m)^[^#\n]*\ufffd": "Save the file as UTF-8.",
    r'(?m)^[^#\n]*"[^"\n]*\\': "Put a path with backslashes between single quotes.",
}


class ConfigError(NodeError):
    pass


def _text(value: str) -> str:
    if "\ufffd" in value:
        raise ValueError("it is not UTF-8; save the file as UTF-8")
    if not value.strip() or not value.strip().isprintable():
        raise ValueError("it must be one line of text, not empty, and with no invisible characters")
    return value.strip()


def _server(value: str) -> str:
    url = urlsplit(value)
    if url.scheme not in ("http", "https") or not url.hostname or url.port == 0 or re.search(r"[\s?#@]", value):
        raise ValueError('it must be an address such as "https://192.168.8.10:8443"')
    url.hostname.encode("idna")
    return value.rstrip("/")


def _token(value: str) -> str:
    if not re.fullmatch(r"[!-~]+", value):
        raise ValueError("a token has no spaces or accents; copy it again")
    return value


def _adapter(value: str) -> str:
    if re.fullmatch(r"hci[0-9]+", value.lower()):
        return value.lower()
    if re.fullmatch(r"[0-9A-F]{2}([:-][0-9A-F]{2}){5}", value.upper()):
        return value.upper().replace("-", ":")
    raise ValueError('it must be an address such as "00:1A:7D:DA:71:13", or a name such as "hci0"')


def _hci_adapter(value: str) -> str:
    if not value.lower().startswith("tcp:"):
        return _adapter(value)
    host, _, port = value[4:].rpartition(":")
    if not re.fullmatch(r"[0-9]{1,5}", port) or not 0 < int(port) <= 65535:
        raise ValueError('a controller on the network is written "tcp:HOST:PORT"')
    return f"tcp:{_host(host)}:{int(port)}"


def _key(value: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9+/]{43}=", value):
        raise ValueError("it must be the board's encryption key: 44 characters that end with =")
    return value


def _host(value: str) -> str:
    if not re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*|[0-9a-f]*(:[0-9a-f]*){2,7}", value.lower(), re.ASCII):
        raise ValueError('it must be a name or an address such as "192.168.8.50"; the port has a key of its own')
    return value.lower()


def _hex(value: str) -> str:
    if not re.fullmatch(r"[0-9a-f]*", value.lower()):
        raise ValueError("it must be hex digits")
    return value.lower()


def _beacon(value: str) -> str:
    tag = canonical_tag(value)
    if tag.startswith(("epc:", "badge:")):
        raise ValueError("it must be a Bluetooth tag")
    return tag


Text = Annotated[str, AfterValidator(_text)]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)


class _Receiver(_Table):
    id: Annotated[Text, Field(max_length=MAX_NAME_CHARS)]


class BluetoothReceiver(_Receiver):
    reference: Annotated[Text, AfterValidator(_beacon)] | None = None


class BleReceiver(BluetoothReceiver):
    kind: Literal["ble"]
    adapter: Annotated[Text, AfterValidator(_adapter)]


class HciReceiver(BluetoothReceiver):
    kind: Literal["hci"]
    adapter: Annotated[Text, AfterValidator(_hci_adapter)]


class EsphomeReceiver(BluetoothReceiver):
    kind: Literal["esphome"]
    host: Annotated[Text, AfterValidator(_host)]
    port: int = Field(6053, ge=1, le=65535)
    key: Annotated[Text, AfterValidator(_key)] = Field(repr=False)


class LlrpReceiver(_Receiver):
    kind: Literal["llrp"]
    host: Annotated[Text, AfterValidator(_host)]
    port: int = Field(5084, ge=1, le=65535)
    antenna: int = Field(ge=1, le=65535)
    epc_prefix: Annotated[str, AfterValidator(_hex)] = ""
    power_dbm: float | None = Field(None, ge=0, le=40)


class SerialReceiver(_Receiver):
    kind: Literal["serial"]
    device: Text
    baud: int = Field(9600, ge=50, le=4_000_000)


class KeyboardReceiver(_Receiver):
    kind: Literal["keyboard"]
    device: Text


Receiver = BleReceiver | HciReceiver | EsphomeReceiver | LlrpReceiver | SerialReceiver | KeyboardReceiver
_KINDS: dict[str, type[_Receiver]] = {
    "ble": BleReceiver,
    "hci": HciReceiver,
    "esphome": EsphomeReceiver,
    "llrp": LlrpReceiver,
    "serial": SerialReceiver,
    "keyboard": KeyboardReceiver,
}


def device_of(receiver: Receiver) -> str:
    if isinstance(receiver, BleReceiver | HciReceiver):
        return f"adapter {receiver.adapter}"
    if isinstance(receiver, EsphomeReceiver):
        return f"board at {receiver.host}:{receiver.port}"
    if isinstance(receiver, LlrpReceiver):
        return f"antenna {receiver.antenna} of {receiver.host}:{receiver.port}"
    return f"device {receiver.device}"


class Config(_Table):
    version: int = Field(FORMAT, ge=1)
    server: Annotated[Text, AfterValidator(_server)]
    token: Annotated[Text, AfterValidator(_token)] = Field(repr=False)
    ca: Text | None = None
    spool: Text = "spool.db"
    spool_limit_mb: int = Field(LIMIT_BYTES // 2**20, ge=1)
    receiver: list[Annotated[Receiver, Field(discriminator="kind")]] = Field(min_length=1, max_length=MAX_RECEIVERS)

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        for names in ([f"id {each.id!r}" for each in self.receiver], map(device_of, self.receiver)):
            name, count = Counter(names).most_common(1)[0]
            if count > 1:
                raise ValueError(f"receiver: {count} receivers have the {name}")
        if self.ca and not self.server.lower().startswith("https:"):
            raise ValueError("ca: a pinned certificate needs a server that starts with https://")
        return self

    @property
    def ca_path(self) -> Path | None:
        return Path(self.ca) if self.ca else None


def load_config(path: Path) -> Config:
    """Paths in the result are absolute: a relative one is taken from the file's own folder."""
    try:
        raw = path.read_bytes()
    except OSError as error:
        advice = " `parboard-scanner pair` writes it." if isinstance(error, FileNotFoundError) else ""
        raise ConfigError(f"Cannot read {path}: {error.strerror}.{advice}") from None
    table = _parse(raw, path)
    if isinstance(version := table.get("version"), int) and version > FORMAT:
        raise ConfigError(f"{path}: version: {version} is from a newer Parboard. Upgrade this node.")
    try:
        config = Config.model_validate(table)
    except ValidationError as error:
        raise ConfigError("\n".join(f"{path}: {_explain(each)}" for each in error.errors())) from None
    paths = {"spool": config.spool, "ca": config.ca}
    folder = path.absolute().parent
    try:
        return config.model_copy(update={k: str(folder / Path(v).expanduser()) for k, v in paths.items() if v})
    except RuntimeError:
        raise ConfigError(
            f"{path}: spool or ca begins with ~ and a name that is no user's. Write ~/ instead."
        ) from None


def _parse(raw: bytes, path: Path) -> dict[str, Any]:
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Bytes in another code page do no harm in a comment. In a value they are refused.
    text = raw.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise ConfigError(f"{path} is not plain text. Save it as UTF-8.")
    try:
        return tomllib.loads(re.sub(r"\r+\n?", "\n", text).replace("\xa0", " ").rstrip("\x1a"))
    except tomllib.TOMLDecodeError as error:
        advice = next((f" {words}" for sign, words in _SLIPS.items() if re.search(sign, text)), "")
        raise ConfigError(f"{path}: {error}.{advice}") from None


def _explain(error: ErrorDetails) -> str:
    place, problem = list(error["loc"]), error["type"]
    keys = Config.model_fields
    prefix = ""
    if len(place) > 1 and isinstance(place[1], int):
        prefix = f"receiver {place[1] + 1}: "
        keys = _KINDS[str(place[2])].model_fields if len(place) > 2 else {}
        place = place[3:]
    words = error["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    if problem.startswith("union_tag"):
        given = error.get("ctx", {}).get("tag")
        found = "missing" if given is None else repr(given[:40])
        place, words = ["kind"], f"it is {found}, and must be one of {', '.join(_KINDS)}"
    elif place == ["receiver"] and problem != "too_long":
        words = "each receiver needs a table headed [[receiver]], and there must be at least one"
    elif problem == "missing":
        words = "it is missing"
    elif problem == "extra_forbidden":
        near = difflib.get_close_matches(str(place[0]).lower(), keys, 1)
        words = f"no such key; did you mean {near[0]}?" if near else f"no such key; there are {', '.join(keys)}"
        if prefix and place[0] in Config.model_fields:
            words = "it must come before the first [[receiver]]"
    elif problem == "int_type":
        words = "it must be a whole number, without quotes"
    elif problem == "float_type":
        words = "it must be a number, without quotes"
    elif problem == "string_type":
        words = "it must be text, in quotes"
    return f"{prefix}{place[0]}: {words}" if place else f"{prefix}{words}"

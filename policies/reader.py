"""Reads one pack's file, however an editor saved it."""

import codecs
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from policies.errors import Mistake, MistakenPack, PolicyError
from policies.explain import explain
from policies.rules import find_mistakes
from policies.schema import FORMAT, Policy

MAX_BYTES = 256 * 1024

# UTF-32's mark begins with UTF-16's, so it is tried first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip


def pack_name(path: Path) -> str:
    return path.stem.lower()


def read_policy(path: Path) -> Policy:
    """The pack takes its name from its file. Raises PolicyError with every mistake found."""
    return parse_policy(path, read_text(path))


def parse_policy(path: Path, text: str) -> Policy:
    """As if `path` held this text."""
    table = _parse(path, text)
    version = table.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        why = f"a newer Parboard wrote this pack (format {version}); upgrade to use it."
        raise MistakenPack(path, [Mistake("format", why)])
    # A copied file may still carry its original's name.
    table["name"] = pack_name(path)
    try:
        policy = Policy.model_validate(table)
    except ValidationError as error:
        raise MistakenPack(path, explain(error)) from None
    if mistakes := find_mistakes(policy):
        raise MistakenPack(path, mistakes)
    return policy


def read_text(path: Path) -> str:
    return _decode(path, _read(path))


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise PolicyError(f"{path}: cannot be read: {error.strerror}.") from None
    if len(raw) > MAX_BYTES:
        raise PolicyError(f"{path}: is larger than {MAX_BYTES // 1024} KiB, the limit for a pack.")
    return raw


def _decode(path: Path, raw: bytes) -> str:
    if raw.startswith((b"PK\x03\x04", b"{\\rtf", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise PolicyError(f"{path}: is a word processor's document. Save it as plain text, in UTF-8.")
    encoding = next((name for mark, name in MARKS if raw.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        # A guessed code page could put wrong words on the radio.
        line = raw.count(b"\n", 0, error.start) + 1
        why = f"byte 0x{raw[error.start]:02X} is not UTF-8. Save the file again with the encoding UTF-8."
        raise MistakenPack(path, [Mistake(f"line {line}", why)]) from None
    return tidy(text)


def tidy(text: str) -> str:
    # Text pasted from a page brings no-break spaces, and DOS tools end a file with Ctrl-Z.
    text = re.sub(r"\r+\n?", "\n", text.replace("\r\n", "\n")).replace("\u00a0", " ")
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").rstrip("\x1a"))


def _parse(path: Path, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise MistakenPack(path, [_syntax_mistake(str(error), text)]) from None
    except (RecursionError, ValueError):
        raise PolicyError(f"{path}: holds a list nested too deeply or a number too long to read.") from None


def _syntax_mistake(message: str, text: str) -> Mistake:
    why, _, where = message.partition(" (at ")
    if not (found := re.match(r"line (\d+)", where)):
        return Mistake("end of file", f"{why}. A quote or a bracket is still open.")
    line = text.split("\n")[int(found[1]) - 1].strip()
    if re.search(r"[=\[,]\s*[“”‘’„]|^[^\"]*\"[^\"]*[“”]$", line):
        why = 'Text goes between straight quotes ("), not curly ones'
    elif line.startswith("```"):
        why = "This line came with a copy from a page. Delete it"
    elif why == "Invalid value":
        why = "Text goes between quotes, and true and false are in lower case"
    elif why.startswith("Expected newline") and re.search(r"=\s*\d", line):
        why = "A number stands alone, in seconds, with no unit or comma"
    elif why == "Cannot overwrite a value":
        why = "This key is set twice"
    return Mistake(f"line {found[1]}", f"{why}: {line[:120]}")

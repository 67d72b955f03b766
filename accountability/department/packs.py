"""Writes a department's packs. Each file is written whole or not at all."""

from pathlib import Path

import tomlkit

from accountability.home import write_private
from policies.errors import PolicyError
from policies.loader import SHIPPED, find_packs
from policies.reader import MAX_BYTES, pack_name, parse_policy, read_text
from policies.rules import ID, NOT_AN_ID


def copy_pack(model: Path, name: str, folder: Path, title: str = "") -> Path:
    if not ID.fullmatch(name):
        raise PolicyError(f"A pack's name {NOT_AN_ID}")
    text = read_text(model)
    parse_policy(model, text)
    taken = find_packs(folder).get(name)
    if taken and taken.parent != SHIPPED:
        raise PolicyError(f"{taken} exists already. Edit it, or choose another name.")
    if title or name != pack_name(model):
        # The board offers packs by title, so a copy must not pass for its original.
        document = tomlkit.parse(text)
        document["title"] = title or f"{name}, adapted from {pack_name(model)}"
        text = document.as_string()
    folder.mkdir(exist_ok=True)
    save_pack(path := folder / f"{name}.toml", text)
    return path


def save_pack(path: Path, text: str) -> None:
    if len(raw := text.encode()) > MAX_BYTES:
        raise PolicyError(f"It would be larger than {MAX_BYTES // 1024} KiB, the limit for a pack.")
    try:
        write_private(path, raw)
    except OSError as error:
        raise PolicyError(f"{path}: cannot be written: {error.strerror}.") from None

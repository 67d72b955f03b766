"""Writes a department's packs. Each file is written whole or not at all."""

from itertools import count
from pathlib import Path

import tomlkit

from accountability.storage.home import write_private
from policies.errors import PolicyError
from policies.loader import SHIPPED, find_packs, list_policies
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
        document["title"] = _free_title(title or f"{name}, adapted from {pack_name(model)}", folder / f"{name}.toml")
        text = document.as_string()
    folder.mkdir(exist_ok=True)
    save_pack(path := folder / f"{name}.toml", text)
    return path


def save_pack(path: Path, text: str) -> None:
    if len(raw := text.encode()) > MAX_BYTES:
        raise PolicyError(f"It would be larger than {MAX_BYTES // 1024} KiB, the limit for a pack.")
    _check_title(path, text)
    try:
        write_private(path, raw)
    except OSError as error:
        raise PolicyError(f"{path}: cannot be written: {error.strerror}.") from None


def _check_title(path: Path, text: str) -> None:
    """A pack that shares its title already, from an earlier release or a file copied by hand, can still be edited."""
    title = parse_policy(path, text).title
    own = {_plain(policy.title) for policy in list_policies(path.parent) if policy.name == pack_name(path)}
    if _plain(title) in _other_titles(path) - own:
        raise PolicyError(f"Another procedure is called “{title}”, and the officer chooses by title. Choose another.")


def _free_title(wanted: str, path: Path) -> str:
    taken = _other_titles(path)
    titles = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
    return next(title for title in titles if _plain(title) not in taken)


def _other_titles(path: Path) -> set[str]:
    return {_plain(policy.title) for policy in list_policies(path.parent) if policy.name != pack_name(path)}


def _plain(title: str) -> str:
    return " ".join(title.casefold().split())

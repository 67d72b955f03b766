"""The files of a home that go with its database: keys and policy packs."""

from base64 import b64decode, b64encode
from hashlib import sha256
from pathlib import Path

from accountability.copies.backup.archive import HOME_FILES, POLICIES, belongs, home_files
from accountability.storage.home import write_private


def contents(home: Path) -> dict[str, bytes]:
    """Read at every poll, so the manuals that someone keeps beside the packs are left out."""
    wanted = home_files(home).items()
    return {name: path.read_bytes() for name, path in wanted if name in HOME_FILES or path.suffix.lower() == ".toml"}


def digest(files: dict[str, bytes]) -> str:
    return sha256(b"".join(sha256(f"{name}\n".encode() + files[name]).digest() for name in sorted(files))).hexdigest()


def encode(files: dict[str, bytes]) -> dict[str, str]:
    return {name: b64encode(content).decode() for name, content in files.items()}


def decode(files: dict[str, str]) -> dict[str, bytes]:
    return {name: b64decode(content) for name, content in files.items()}


def mirror(files: dict[str, bytes], home: Path) -> None:
    present = contents(home)
    for name, content in files.items():
        if belongs(name) and present.get(name) != content:
            if name not in HOME_FILES:  # never the home itself, which may be on a stick that has just been pulled out
                (home / POLICIES).mkdir(exist_ok=True)
            write_private(home / name, content)
    for name in present.keys() - files.keys():
        if name.startswith(f"{POLICIES}/"):
            (home / name).unlink()

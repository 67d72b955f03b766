"""The home: the one folder that holds a server's database, keys and policy packs."""

import json
import os
import secrets
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout

from accountability.errors import HomeError
from accountability.storage.flushing import flush_to_disk

FORMAT = 1
MARKER = "home.json"
DATABASE = "parboard.sqlite3"
SECRET_KEY = "secret-key"


def home_dir() -> Path:
    chosen = os.environ.get("PARBOARD_HOME")
    return typed_path(chosen) if chosen else platformdirs.user_data_path("parboard", appauthor=False)


def typed_path(text: str) -> Path:
    try:
        return Path(text).expanduser().absolute()
    except RuntimeError:
        raise HomeError(f"{text!r} names no folder: there is no such account. Is a / missing after the ~?") from None


def is_embedded() -> bool:
    """One process on SQLite, as against several workers on PostgreSQL."""
    return not os.environ.get("DATABASE_URL")


def prepare_home() -> Path:
    """Create the folder and its secret key if need be, and refuse a home written by a newer release."""
    home = home_dir()
    if home.exists() and not home.is_dir():
        raise HomeError(f"PARBOARD_HOME names {home}, which is a file and not a folder")
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    _close_to_others(home)
    with FileLock(home / "setup.lock"):
        _create(home / MARKER, json.dumps({"format": FORMAT}))
        _check_format(home / MARKER)
        _create(home / SECRET_KEY, secrets.token_urlsafe(48))
    return home


def open_home() -> Path:
    """Prepare the home, set Django up on it and bring its database up to date. Import models only after this."""
    import django

    from accountability.storage.database import migrate

    home = prepare_home()
    os.environ["DJANGO_SETTINGS_MODULE"] = "accountability.settings"
    django.setup()
    with FileLock(home / "migrate.lock"):
        migrate()
    _close_to_others(home)
    return home


@contextmanager
def sole_server() -> Iterator[None]:
    """Hold the home against a second server. The system frees the lock however the process ends."""
    lock = FileLock(prepare_home() / "server.lock", blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise HomeError(f"another Parboard server is already using {home_dir()}") from None
    try:
        yield
    finally:
        lock.release()


def write_private(path: Path, content: bytes) -> None:
    """Write a file that only its owner can read, whole or not at all."""
    handle, draft = tempfile.mkstemp(prefix=".", suffix=".new", dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            flush_to_disk(file)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _create(path: Path, text: str) -> None:
    if not path.exists():
        write_private(path, f"{text}\n".encode())


def _close_to_others(home: Path) -> None:
    """A folder made with `mkdir` is open to every account on the machine, and so would the database in it be."""
    mode = stat.S_IMODE(home.stat().st_mode)
    if mode & 0o077 and not mode & stat.S_ISVTX:  # a folder such as /tmp is not ours to close
        with suppress(OSError):  # someone else's folder, or a file system with no such thing
            home.chmod(mode & 0o700)
    if is_embedded():
        with suppress(OSError):
            for file in home.glob(f"{DATABASE}*"):
                file.chmod(0o600)


def _check_format(marker: Path) -> None:
    try:
        found = int(json.loads(marker.read_bytes())["format"])
    except (ValueError, KeyError, TypeError):
        raise HomeError(f'{marker} is damaged: it should read like {{"format": {FORMAT}}}') from None
    if found > FORMAT:
        raise HomeError(f"{marker.parent} was written by a newer Parboard (format {found}); upgrade to open it")

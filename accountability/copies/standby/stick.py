"""The running copy in a folder, such as on a USB stick. It is a home like a standby's, for `parboard restore`."""

import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

from accountability.copies.backup.filling import COPY_FOLDER
from accountability.copies.backup.scratch import scratch_folder
from accountability.copies.backup.sqlite import copy_database
from accountability.copies.standby import files, status, stranded
from accountability.copies.standby.backoff import Backoff
from accountability.copies.standby.errors import StandbyError
from accountability.live import duty
from accountability.storage import replication, this_computer
from accountability.storage.home import DATABASE, SECRET_KEY, home_dir, is_embedded, typed_path
from accountability.storage.journal import clock


def choose(where: str) -> Path:
    """Make the copy's folder. Nothing else does: with the stick pulled out, its mount point is on the laptop's disk."""
    if not is_embedded():
        raise StandbyError("A running copy is for SQLite. For PostgreSQL, use its own WAL archiving.")
    parent = typed_path(where.strip())
    try:
        if not where.strip() or not parent.is_dir():
            raise StandbyError(f"There is no folder {where!r} on the server. Is the stick plugged in?")
        folder = parent.resolve() if parent.name == COPY_FOLDER else parent.resolve() / COPY_FOLDER
        if folder.is_relative_to(home_dir().resolve()):
            raise StandbyError("The copy cannot be kept inside the home that it copies.")
        folder.mkdir(mode=0o700, exist_ok=True)
    except (OSError, ValueError) as error:
        raise StandbyError(f"Cannot keep a copy in {where!r}: {getattr(error, 'strerror', None) or error}.") from None
    this_computer.change(copy_to=str(folder))
    return folder


def choose_at_start(where: str) -> str | None:
    """Gives any warning. A stick that was chosen before and left at the station must not keep the server down."""
    chosen, parent = Path(this_computer.read().copy_to), typed_path(where.strip()).resolve()
    is_known = chosen.name == COPY_FOLDER and parent in (chosen, chosen.parent)
    if is_known and not chosen.is_dir() and (not chosen.parent.is_dir() or is_on_own_disk(chosen.parent)):
        return f"the USB copy's folder {chosen} is gone, so nothing is copied until the stick is plugged in."
    if is_on_own_disk(folder := choose(where)):
        return f"{folder} is on the same disk as the home, and would be lost with it."
    return None


def is_on_own_disk(folder: Path) -> bool:
    return folder.exists() and folder.stat().st_dev == home_dir().stat().st_dev


class Stick:
    def __init__(self) -> None:
        self._home = home_dir()
        self._database = replication.connect(self._home / DATABASE)
        self._seeding = Backoff()

    def step(self) -> None:
        chosen = this_computer.read().copy_to
        status.stick = (status.stick or duty.Copy(status.STICK, heard_at=clock.now())) if chosen else None
        if not chosen or not duty.is_server():
            return
        folder, read_at = Path(chosen), clock.now()
        if not folder.is_dir():
            raise StandbyError(f"the USB copy's folder {folder} is gone")
        if self._bring_up(folder):
            files.mirror(files.contents(self._home), folder)
            status.stick = duty.Copy(status.STICK, held_at=read_at, heard_at=read_at)
            status.publish()
        else:
            with self._seeding.attempt():
                self._seed(folder)

    def _bring_up(self, folder: Path) -> bool:
        if not (folder / DATABASE).exists():
            return False
        try:
            # Opened afresh each time, so that the stick can be ejected, and so that its going is noticed.
            with closing(replication.connect(folder / DATABASE)) as copy:
                position = replication.position(copy)
                delta = position and replication.read(self._database, position)
                if delta and delta["tables"]:
                    with replication.transaction(copy):
                        replication.apply(copy, delta)
                return bool(delta)
        except sqlite3.OperationalError:
            raise  # the stick is full, or gone
        except sqlite3.DatabaseError:
            return False

    def _seed(self, folder: Path) -> None:
        replication.start(self._database)
        with scratch_folder(folder) as scratch:
            copy_database(self._home / DATABASE, scratch / DATABASE)
            with closing(replication.connect(scratch / DATABASE)) as seed:
                replication.make_copy(seed)
            if self._holds_more(folder):
                aside = folder.with_name(f"{COPY_FOLDER}-until-{datetime.now().astimezone():%Y%m%d-%H%M%S}")
                aside.mkdir(mode=0o700)
                for path in set(folder.iterdir()) - {scratch}:
                    path.replace(aside / path.name)
            files.mirror(files.contents(self._home), folder)
            (scratch / DATABASE).replace(folder / DATABASE)

    def _holds_more(self, folder: Path) -> bool:
        """The stick may hold all that is left of another laptop's fire."""
        if not (folder / DATABASE).exists():
            return False
        if files.contents(folder).get(SECRET_KEY) != files.contents(self._home)[SECRET_KEY]:
            return True
        try:
            with closing(replication.connect(folder / DATABASE)) as copy:
                return bool(stranded.lacking(copy, self._database))
        except sqlite3.Error:
            return True

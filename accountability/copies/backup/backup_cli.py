"""`parboard backup`: the whole home in one file, even while serving."""

import argparse
import shutil
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from accountability.copies.backup.archive import POSTGRES_DUMP, home_files, write_archive
from accountability.copies.backup.errors import BackupError
from accountability.copies.backup.postgres import dump_database
from accountability.copies.backup.scratch import scratch_folder, unwind_when_stopped
from accountability.copies.backup.sqlite import copy_database
from accountability.storage.home import DATABASE, home_dir, is_embedded, typed_path

SPARE_BYTES = 64_000_000  # twice what a server keeps for its journal


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="parboard backup",
        description="Copy the home into one file, even while serving. The file holds keys and the roster: guard it.",
    )
    parser.add_argument("to", nargs="?", default=".", help="a new file, or a folder in which to make a dated one")
    unwind_when_stopped()
    print(back_up(parser.parse_args(argv).to))
    return 0


def back_up(to: str, home: Path | None = None, as_of: datetime | None = None) -> Path:
    """Never opens the home as a server would, so it migrates nothing, and can run just before an upgrade."""
    home, now = home or home_dir(), as_of or datetime.now().astimezone()
    if is_embedded() and not (home / DATABASE).is_file():
        raise BackupError(f"{home} holds no Parboard database. Is PARBOARD_HOME set as it is for the server?")
    target = typed_path(to)
    if target.is_dir() or to.endswith(("/", "\\")):
        target /= f"parboard-{now:%Y%m%d-%H%M%S}.zip"
    if not target.parent.is_dir():
        raise BackupError(f"there is no folder {target.parent}")
    if target.exists():
        raise BackupError(f"{target} exists already, and a backup never replaces another")
    _check_room(home, target.parent)
    # Beside the target: the server's own disk may be the one that is nearly full.
    with scratch_folder(target.parent) as scratch:
        copy = Path(scratch, DATABASE if is_embedded() else POSTGRES_DUMP)
        if is_embedded():
            copy_database(home / DATABASE, copy)
        else:
            dump_database(copy)
        draft = Path(scratch, "draft.zip")
        write_archive(draft, {copy.name: copy, **home_files(home)}, now)
        draft.replace(target)
    return target


def _check_room(home: Path, folder: Path) -> None:
    """Filling the server's own disk, even for a moment, would have it refuse taps."""
    if is_embedded() and folder.stat().st_dev == home.stat().st_dev:
        size = (home / DATABASE).stat().st_size
        with suppress(FileNotFoundError):
            size += (home / f"{DATABASE}-wal").stat().st_size
        needed, free = 2 * size + SPARE_BYTES, shutil.disk_usage(folder).free  # the copy, and then its zip
        if needed > free:
            raise BackupError(
                f"a backup on the home's own disk needs {needed / 1e6:.0f} MB, and {free / 1e6:.0f} MB is free. "
                "Free some, or give `parboard backup` a folder on another disk"
            )

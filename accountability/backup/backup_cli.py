"""`parboard backup`: the whole home in one file, even while serving."""

import argparse
from datetime import datetime
from pathlib import Path

from accountability.backup.archive import POSTGRES_DUMP, home_files, write_archive
from accountability.backup.errors import BackupError
from accountability.backup.postgres import dump_database
from accountability.backup.scratch import scratch_folder, unwind_when_stopped
from accountability.backup.sqlite import copy_database
from accountability.home import DATABASE, home_dir, is_embedded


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
    target = Path(to).expanduser().absolute()
    if target.is_dir() or to.endswith(("/", "\\")):
        target /= f"parboard-{now:%Y%m%d-%H%M%S}.zip"
    if not target.parent.is_dir():
        raise BackupError(f"there is no folder {target.parent}")
    if target.exists():
        raise BackupError(f"{target} exists already, and a backup never replaces another")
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

"""Room for unfinished work, which may hold keys and the roster and so must not outlive it."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

PREFIX = ".parboard-unfinished-"
LOCK = "lock"


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A private folder. One that a killed process left in the same place is cleared away."""
    sweep(parent)
    folder = Path(tempfile.mkdtemp(prefix=PREFIX, dir=parent))
    try:
        with FileLock(folder / LOCK, thread_local=False):
            (folder / "in-use").touch()
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def sweep(parent: Path) -> None:
    for used in parent.glob(f"{PREFIX}*/in-use"):
        with suppress(Timeout, OSError):
            with FileLock(used.with_name(LOCK), blocking=False):
                pass
            shutil.rmtree(used.parent)

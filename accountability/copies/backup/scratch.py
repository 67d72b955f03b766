"""Room for unfinished work, which may hold keys and the roster and so must not outlive it."""

import shutil
import signal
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


def unwind_when_stopped() -> None:
    """For a command: a service manager's signal, or a closed terminal's, then clears up as Ctrl-C does."""
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)


def sweep(parent: Path) -> None:
    for used in parent.glob(f"{PREFIX}*/in-use"):
        with suppress(Timeout, OSError):
            with FileLock(used.with_name(LOCK), blocking=False):
                pass
            shutil.rmtree(used.parent)

"""Making a write outlast a power cut. On macOS, `fsync` alone leaves it in the drive's own cache."""

import os
import sys
from contextlib import suppress
from typing import IO

SQLITE_PRAGMAS = ("synchronous=FULL", "fullfsync=ON")  # the second covers checkpoints too, and acts only on macOS


def flush_to_disk(file: IO[bytes]) -> None:
    file.flush()
    os.fsync(file.fileno())
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):  # a network share may not offer it
            fcntl.fcntl(file.fileno(), fcntl.F_FULLFSYNC)

"""Printing that never waits. One click in a Windows console, or Ctrl-S in a terminal, blocks every write to it."""

import io
import logging
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

MOST_WAITING_BYTES = 1 << 20
LAST_WORDS_S = 2.0
LEFT_OUT = "\n[The console was not taking output, so {:,} bytes were left out before this point.]\n"


@contextmanager
def never_blocking() -> Iterator[None]:
    """Within this, a thread of its own writes whatever is printed or logged."""
    backlog = _Backlog()
    try:
        with redirect_stdout(_through(backlog, sys.stdout)), redirect_stderr(_through(backlog, sys.stderr)):
            yield
    finally:
        backlog.wait_until_written(LAST_WORDS_S)


class LogHandler(logging.Handler):
    """Writes to whatever standard error is at the time, so that `never_blocking` covers it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            print(self.format(record), file=sys.stderr, flush=True)
        except Exception:
            self.handleError(record)


class _Backlog:
    """What is still to be written, in order. Past its limit the oldest goes, since the newest explains the present."""

    def __init__(self) -> None:
        self._waiting: deque[tuple[io.RawIOBase, bytes]] = deque()
        self._waiting_bytes = self._left_out_bytes = 0
        self._is_writing = False
        self._changed = threading.Condition()
        threading.Thread(target=self._write_for_ever, name="console", daemon=True).start()

    def add(self, file: io.RawIOBase, data: bytes) -> None:
        with self._changed:
            self._waiting.append((file, data))
            self._waiting_bytes += len(data)
            while self._waiting_bytes > MOST_WAITING_BYTES and len(self._waiting) > 1:
                _, oldest = self._take()
                self._left_out_bytes += len(oldest)
            self._changed.notify_all()

    def wait_until_written(self, timeout_s: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._waiting and not self._is_writing, timeout_s)

    def _take(self) -> tuple[io.RawIOBase, bytes]:
        file, data = self._waiting.popleft()
        self._waiting_bytes -= len(data)
        return file, data

    def _write_for_ever(self) -> None:
        while True:
            with self._changed:
                self._is_writing = False
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._waiting)
                self._is_writing = True
                file, data = self._take()
                if self._left_out_bytes:
                    data = LEFT_OUT.format(self._left_out_bytes).encode() + data
                    self._left_out_bytes = 0
            with suppress(OSError, ValueError):  # a console that has been closed must not stop the server either
                while data and (count := file.write(data)):
                    data = data[count:]


class _Inlet(io.RawIOBase):
    def __init__(self, backlog: _Backlog, file: io.RawIOBase) -> None:
        self._backlog, self._file = backlog, file

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._file.fileno()

    def write(self, data: Any) -> int:
        self._backlog.add(self._file, bytes(data))
        return len(data)


def _through(backlog: _Backlog, stream: TextIO) -> TextIO:
    buffer: Any = getattr(stream, "buffer", None)
    if buffer is None:
        return stream  # there is no console, as under pythonw
    # Past Python's own buffer, whose lock a blocked write would still hold when Python came to exit.
    inlet: Any = _Inlet(backlog, getattr(buffer, "raw", buffer))
    return io.TextIOWrapper(inlet, stream.encoding, "backslashreplace", line_buffering=True)

"""A process that calls functions for this one, and is killed if a call takes too much or is no longer wanted."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Thread
from typing import Any, NamedTuple, TypeVar, cast

import psutil

from accountability.errors import ParboardError

WATCH_S = 0.03

Result = TypeVar("Result")


class Caps(NamedTuple):
    memory_mb: int
    time_s: float


class Stopped(ParboardError):
    """The work did not finish. The message goes on from "it"."""


class Worker:
    """Starts on the first call, and again after one was stopped. For one thread at a time."""

    def __init__(self, caps: Caps, *, quiet: bool = False) -> None:
        self._caps, self._errors = caps, subprocess.DEVNULL if quiet else None
        self._process: subprocess.Popen[bytes] | None = None
        self._pid = 0  # on Windows, the process that was started is only a launcher

    def call(self, function: Callable[..., Result], *args: Any, unwanted: Event | None = None) -> Result:
        """The function is a module's own, and its arguments and result can be pickled. Its ParboardErrors come back."""
        if self._process and self._process.poll() is not None:
            self.close()
        process, done, why = self._process or self._start(), Event(), ["crashed"]

        def watch(began: float) -> None:
            while not done.wait(WATCH_S):
                if excess := "was no longer wanted" if unwanted and unwanted.is_set() else self._excess(began):
                    why.append(excess)
                    return process.kill()

        watcher = Thread(target=watch, args=[time.monotonic()], daemon=True)
        watcher.start()
        try:
            answer = self._exchange(process, (function, args))
        except (EOFError, OSError, pickle.UnpicklingError):
            answer = None
        finally:
            done.set()
            watcher.join()
        if answer is None or why[1:]:
            self.close()
        if answer is None:
            raise Stopped(why[-1])
        result, error = answer
        if error:
            raise error
        return cast(Result, result)

    def close(self) -> None:
        process, self._process, self._pid = self._process, None, 0
        if process:
            with suppress(OSError), process:
                process.kill()

    def _start(self) -> "subprocess.Popen[bytes]":
        # The same code as here, and never a file that happens to lie in the current folder.
        env = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        command = [sys.executable, "-P", "-m", "accountability.server.offload.child", str(self._caps.memory_mb)]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._errors, env=env)
        return self._process

    def _exchange(self, process: "subprocess.Popen[bytes]", call: object) -> Any:
        assert process.stdin and process.stdout
        self._pid = self._pid or pickle.load(process.stdout)
        pickle.dump(call, process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)

    def _excess(self, began: float) -> str:
        with suppress(psutil.Error):
            if self._pid and psutil.Process(self._pid).memory_info().rss > self._caps.memory_mb << 20:
                return f"needed more than {self._caps.memory_mb} MB of memory"
        return f"took more than {self._caps.time_s:g} s" if time.monotonic() - began > self._caps.time_s else ""

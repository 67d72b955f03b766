"""The worker's own side: calls come in on standard input, and their results go out on standard output."""

import os
import pickle
import signal
import sys
import traceback
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any

from accountability.errors import ParboardError
from scanners import console


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on
    _limit(int(sys.argv[1]))
    calls: SimpleQueue[Any] = SimpleQueue()
    Thread(target=_listen, args=[calls], daemon=True).start()
    with os.fdopen(os.dup(1), "wb") as answers, console.never_blocking():
        os.dup2(2, 1)  # so that nothing printed can pass for an answer
        answer: object = os.getpid()
        while True:
            pickle.dump(answer, answers)
            answers.flush()
            del answer
            answer = _call(*calls.get())


def _call(function: Any, args: Any) -> tuple[object, ParboardError | None]:
    try:
        return function(*args), None
    except ParboardError as error:
        return None, error


def _listen(calls: SimpleQueue[Any]) -> None:
    """Ends this process with its parent, even in the middle of a call."""
    # Not sys.stdin, whose lock this thread would be holding when Python came to close it.
    with os.fdopen(os.dup(0), "rb") as source:
        try:
            while source.peek(1):
                calls.put(pickle.load(source))
        except Exception:
            traceback.print_exc()
    os._exit(0)


def _limit(memory_mb: int) -> None:
    """The parent watches memory in use. Behind that, Linux refuses any one request that is far beyond the cap."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (memory_mb << 21, memory_mb << 21))


if __name__ == "__main__":
    main()

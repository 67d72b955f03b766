"""How faults are written to standard error."""

import logging
import sys

from accountability.printable import printable


class Formatter(logging.Formatter):
    """A message may quote a client, whose text must neither steer the terminal nor pass for a line of its own."""

    def formatMessage(self, record: logging.LogRecord) -> str:
        return super().formatMessage(record).replace("\n", " ")

    def format(self, record: logging.LogRecord) -> str:
        return printable(super().format(record))


class Handler(logging.Handler):
    """Writes to whatever standard error is at the time, so that `console.never_blocking` covers it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            print(self.format(record), file=sys.stderr, flush=True)
        except Exception:
            self.handleError(record)

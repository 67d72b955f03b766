"""How faults are written to standard error."""

import logging

from accountability.printable import printable


class Formatter(logging.Formatter):
    """A message may quote a client, whose text must neither steer the terminal nor pass for a line of its own."""

    def formatMessage(self, record: logging.LogRecord) -> str:
        return super().formatMessage(record).replace("\n", " ")

    def format(self, record: logging.LogRecord) -> str:
        return printable(super().format(record))

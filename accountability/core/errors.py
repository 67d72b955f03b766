"""Why a command was not carried out. Either way, nothing changed."""

from accountability.errors import ParboardError


class Malformed(ParboardError):
    """The command is not one, or lacks a field."""


class Refused(ParboardError):
    """A rule forbids the command now, or it names something that is not on scene."""


class Asked(Refused):
    """The sender wished to be asked about any doubt, and there is one. Without `ask`, the command is taken."""


class Stale(Refused):
    """Rule 15: the command would make someone safer, and its sender had not seen some news of them."""

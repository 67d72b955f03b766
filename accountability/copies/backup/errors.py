from accountability.errors import ParboardError


class BackupError(ParboardError):
    """A backup cannot be made or restored."""

"""The names by which this server may be known."""

import os

# Nobody can register a name under these, so no web site can point one of them at this server.
LOCAL_SUFFIXES = ("local", "localhost", "localdomain", "lan", "home", "home.arpa", "internal", "corp", "test")


def extra_hosts() -> list[str]:
    """The public names in PARBOARD_HOSTS. One that begins with a dot covers a whole domain."""
    return os.environ.get("PARBOARD_HOSTS", "").lower().replace(",", " ").split()

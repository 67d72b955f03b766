"""Works out this process's `duty` from the database, and from what it has lately heard of the other copies."""

import threading
from typing import NamedTuple

from accountability.copies.standby.models import Peer
from accountability.live import duty
from accountability.storage import database, this_computer
from accountability.storage.home import is_embedded
from accountability.storage.ingest import sql

STANDBY, STICK = "Standby", "USB copy"
FOLLOWING, COPYING = "Following the server", "The USB copy"
LATEST_TERM = "SELECT number, ours, url FROM standby_term ORDER BY number DESC, began_at DESC LIMIT 1"
TIMELINE = "SELECT ('x' || substr(pg_walfile_name(pg_current_wal_lsn()), 1, 8))::bit(32)::int"
PROMOTED = f"SELECT 1 FROM standby_timeline WHERE number < ({TIMELINE})"  # and its new term has yet to begin
STANDBYS = """
    SELECT token_id, url, held_at, heard_at FROM standby_peer JOIN access_token ON access_token.id = token_id
    WHERE revoked_at IS NULL ORDER BY token_id
"""


class Stored(NamedTuple):
    role: duty.Role = "server"
    term: int = 1
    successor: str = ""
    standbys: dict[int, duty.Copy] = {}


standbys: dict[int, duty.Copy] = {}  # by token, those that have polled this process
stick: duty.Copy | None = None
followed = duty.Copy(STANDBY)  # on a standby, its own copy
troubles: dict[str, str] = {}  # by job, why it is failing
stored = Stored()
_lock = threading.Lock()


def publish(reread: bool = False) -> None:
    global stored
    with _lock:
        if reread:
            stored = _read()
        if stored.role == "server":
            heard = standbys if is_embedded() else {}
            copies = [*(heard.get(id, copy) for id, copy in stored.standbys.items()), *filter(None, [stick])]
        else:
            copies = [followed if stored.role == "standby" else duty.Copy(STANDBY, stored.successor)]
        duty.current = duty.Duty(stored.role, stored.term, tuple(copies))


def is_protected() -> bool:
    """Whether anyone has arranged for the loss of this computer."""
    choices = this_computer.read()
    return (
        bool(choices.copy_to or choices.backed_up_at)
        or Peer.objects.filter(token__isnull=False, token__revoked_at=None).exists()
    )


def _read() -> Stored:
    # In this order, a takeover between the two leaves it a standby a moment longer, and never a server in the old term.
    is_copy = database.is_copy() or (not is_embedded() and bool(sql.rows(PROMOTED)))
    number, ours, url = next(iter(sql.rows(LATEST_TERM)), (1, True, ""))
    known = {id: duty.Copy(STANDBY, *fields) for id, *fields in sql.rows(STANDBYS)}
    return Stored("standby" if is_copy else "server" if ours else "replaced", number, url, known)

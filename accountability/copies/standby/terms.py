"""Becoming the server, and ceasing to be. A person decides; of two servers, that of the later term stands."""

import secrets
from datetime import UTC, datetime
from typing import Any

from django.db import DatabaseError, connection, transaction
from django.utils import timezone
from filelock import BaseFileLock, FileLock

from accountability.access.digests import digest_of
from accountability.copies.standby import read_only, status
from accountability.copies.standby.errors import StandbyError
from accountability.copies.standby.link import own_address
from accountability.copies.standby.models import Peer, Term, Timeline
from accountability.copies.standby.wire import Address, Greeting, Held
from accountability.live.incidents import errands
from accountability.setup.webhooks.models import Endpoint
from accountability.storage import database, replication, this_computer
from accountability.storage.home import home_dir, is_embedded
from accountability.storage.ingest import sql
from accountability.storage.journal import clock
from accountability.storage.journal.models import ClockMark, Incident
from accountability.storage.journal.series import begin_new_series

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
TAKEOVER_LOCK = 0x70617274
PROMOTION_S = 30


def latest() -> Term:
    return Term.objects.last() or Term(number=1, began_at=LONG_AGO, by="")


def changing_role() -> BaseFileLock:
    """Held while a copy is made the server, and while one is replaced by a fresh copy: the two must not cross."""
    return FileLock(home_dir() / "role.lock")


def take_over(by: str) -> bool:
    """False if this is the server already."""
    read_only.allow_writes()
    if not is_embedded() and database.is_copy():
        _promote()
    try:
        with changing_role(), transaction.atomic():
            if is_embedded():
                was_copy = database.is_copy()
                sql.execute(f"DROP TABLE IF EXISTS {replication.POSITION}")
            else:
                was_copy = _timeline_has_risen()
            if took := was_copy or not latest().ours:
                _begin_term(by)
    except DatabaseError as error:
        raise StandbyError(f"The takeover could not be stored ({error}). Is this computer's disk full?") from None
    status.publish(reread=True)
    return took


def notice_promotion() -> None:
    """PostgreSQL may have been promoted by its own tools, and have lost commits all the same."""
    if not is_embedded() and not database.is_copy() and not _timeline_is_known():
        with transaction.atomic():
            if _timeline_has_risen():
                _begin_term("PostgreSQL")


def finish_restoring() -> list[Incident]:
    """Gives the open incidents, which now have a gap. The term stays: a backup never outranks a standby."""
    if (made_at := this_computer.read().restoring) is None:
        return []
    read_only.allow_writes()
    with transaction.atomic():
        if is_embedded():
            replication.stop(connection.connection)
            sql.execute(f"DROP TABLE IF EXISTS {replication.POSITION}")
        Timeline.objects.all().delete()
        Term.objects.filter(ours=False).delete()
        term = latest()
        Term.objects.create(number=term.number, began_at=term.began_at, by=term.by, held=_fork())
        begin_new_series()
        when = f"{timezone.localtime(made_at):%Y-%m-%d %H:%M:%S %z}"
        incidents = errands.leave_gaps(f"Restored from a backup made at {when}; what came after is missing.", "Restore")
    this_computer.change(restoring=None)
    return incidents


def greeting() -> Greeting:
    term = latest()
    address = own_address() if term.ours else Address(url=term.url)
    forks = _forks() if term.ours else [*_forks(), Held(**term.held)]
    return Greeting(number=term.number, began_at=term.began_at, by=term.by, forks=forks, address=address)


def hear(theirs: Greeting, url: str) -> None:
    """Stand down for a later term. `url` is where its server is."""
    if database.is_copy():
        if url and theirs.rank > greeting().rank and url != this_computer.read().follows:
            this_computer.change(follows=url)
        return
    if theirs.rank <= greeting().rank:
        return
    with transaction.atomic():
        # Two databases agree only up to the first fork that one of them has not come through.
        ours = _forks()
        apart = [fork for fork in (*ours, *theirs.forks) if (fork in ours) != (fork in theirs.forks)]
        held = Held.by_all(apart).model_dump(mode="json")
        Term.objects.create(
            number=theirs.number, began_at=theirs.began_at, by=theirs.by, held=held, ours=False, url=url
        )
        status.publish(reread=True)  # before the commit, so that no write can slip in behind it


def _fork() -> dict[str, Any]:
    return Held(
        last_id=Incident.objects.order_by("id").values_list("id", flat=True).last() or 0,
        seqs=dict(Incident.objects.filter(closed=False).values_list("id", "seq")),
        fork=secrets.token_hex(8),
    ).model_dump(mode="json")


def _forks() -> list[Held]:
    return [Held(**term.held) for term in Term.objects.filter(ours=True)]


def _begin_term(by: str) -> None:
    before, choices = latest(), this_computer.read()
    Term.objects.create(number=before.number + 1, by=by, held=_fork())
    Peer.objects.filter(token__digest=digest_of(choices.token)).delete()
    if old_server := choices.follows if before.ours else before.url:
        Peer.objects.get_or_create(url=old_server)
    Endpoint.objects.update(holder="", held_until_s=0)  # the old server may have died in the middle of a round
    mark = ClockMark.objects.first()
    since = f"{timezone.localtime(clock.to_wall(mark.clock if mark else clock.now())):%b %d, %H:%M:%S}"
    clock.mark()
    begin_new_series()
    errands.leave_gaps(f"The standby took over. What came after {since} may be missing.", by)


def _promote() -> None:
    try:
        promoted = sql.rows("SELECT pg_promote(true, %s)", [PROMOTION_S])[0][0]
    except DatabaseError as error:
        if not database.is_copy():
            return  # someone else was quicker
        cause = str(error).partition("\n")[0]
        raise StandbyError(f"PostgreSQL would not be promoted ({cause}). Promote it with its own tools.") from None
    if not promoted:
        raise StandbyError(f"PostgreSQL is still being promoted after {PROMOTION_S} s. Try again.")


def _timeline_is_known() -> bool:
    return bool(sql.rows(f"SELECT 1 FROM standby_timeline WHERE number = ({status.TIMELINE})"))


def _timeline_has_risen() -> bool:
    """True for one caller alone. Call inside a transaction."""
    sql.rows("SELECT pg_advisory_xact_lock(%s)", [TAKEOVER_LOCK])
    known, number = Timeline.objects.first(), sql.rows(status.TIMELINE)[0][0]
    Timeline(1, number).save()
    return known is not None and number > known.number

"""The standby's end of following: it asks the server what has changed, again and again."""

import logging
import sqlite3
import time
from contextlib import closing
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from pydantic_core import from_json

from accountability.access.cache import known
from accountability.access.digests import digest_of
from accountability.copies.backup.archive import unpack_archive
from accountability.copies.backup.backup_cli import back_up
from accountability.copies.backup.scratch import scratch_folder
from accountability.copies.standby import files, status, stranded, terms
from accountability.copies.standby.backoff import Backoff
from accountability.copies.standby.errors import StandbyError, Unreachable
from accountability.copies.standby.link import Link, Moved, own_address, search
from accountability.copies.standby.models import Peer
from accountability.copies.standby.wire import Poll, schema_digest
from accountability.storage import replication, this_computer
from accountability.storage.home import DATABASE, SECRET_KEY, home_dir, is_embedded
from accountability.storage.journal import clock

POLL_TIMEOUT_S = 5.0
SEED_TIMEOUT_S = 1800.0  # the server first makes a backup
PROMPT_S = 2.0
SEARCH_AFTER_S = 10.0
OWN_TOKENS = 10**9  # someone may sign in at the standby itself, and that token's id must be none of the server's
NOWHERE = replication.Position(0, 0)
SET_ASIDE = "set-aside"

log = logging.getLogger(__name__)


class Follower:
    def __init__(self) -> None:
        self._home = home_dir()
        self._database = replication.connect(self._home / DATABASE) if is_embedded() else None
        self._link: Link | None = None
        self._held_at, self._keeps_time = 0.0, False
        self._seeding = Backoff()
        self._search_at = time.monotonic() + SEARCH_AFTER_S

    def step(self, may_replace: bool = False) -> None:
        """One poll. With `may_replace`, a database that is no copy is set aside for one."""
        choices = this_computer.read()
        if self._link is None or self._link.url != choices.follows:
            self._connect(choices.follows)
        try:
            self._follow(may_replace)
        except Moved as moved:
            if moved.server.startswith("https:") or choices.follows.startswith("http:"):
                this_computer.change(follows=moved.server)
            raise
        except Unreachable:
            if choices.authority and time.monotonic() > self._search_at:
                self._search(may_replace)
            raise
        self._search_at = time.monotonic() + SEARCH_AFTER_S

    def close(self) -> None:
        if self._link:
            self._link.close()
        if self._database:
            self._database.close()

    def _connect(self, url: str) -> None:
        if self._link:
            self._link.close()
        choices = this_computer.read()
        self._link, self._held_at = Link(url, choices.authority, choices.token), 0.0

    def _search(self, may_replace: bool) -> None:
        """The server's address changes from one network to the next."""
        for url in search():
            self._connect(url)
            try:
                self._follow(may_replace)
            except StandbyError:
                continue
            this_computer.change(follows=url)
            break
        self._search_at = time.monotonic() + SEARCH_AFTER_S

    def _follow(self, may_replace: bool) -> None:
        assert self._link
        database = self._database
        position = database and replication.position(database)
        if database and position is None and not may_replace:
            return  # it has taken over
        poll = Poll(
            schema_digest=schema_digest(),
            address=own_address(),
            position=database and (position or NOWHERE),
            held_at=self._held_at if database else self._replayed_at(),
            files_digest=files.digest(files.contents(self._home)),
        )
        asked = time.monotonic()
        answer: dict[str, Any] = from_json(self._link.post("/changes", poll, POLL_TIMEOUT_S).content)
        if time.monotonic() - asked < PROMPT_S:
            clock.follow(answer["read_at"], afresh=not self._keeps_time)
            self._keeps_time = True
        status.followed = replace(status.followed, url=self._link.url, heard_at=answer["read_at"])
        if database and answer["delta"] is None:
            self._held_at = 0.0
            with self._seeding.attempt():
                self._seed(database, poll, may_replace)
            return
        if database and answer["delta"]["tables"]:
            with replication.transaction(database):
                replication.apply(database, answer["delta"])
                _make_own(database, answer["delta"])
        if answer["files"]:
            self._take_files(files.decode(answer["files"]))
        self._held_at = answer["read_at"] if database else self._replayed_at()
        if answer["well"]:  # a true copy of a server that is stuck is no live board
            status.followed = replace(status.followed, held_at=self._held_at)
        status.publish()

    def _replayed_at(self) -> float:
        """The server notes each poll in its database, so the note that has arrived here dates PostgreSQL's copy."""
        noted = Peer.objects.filter(token__digest=digest_of(this_computer.read().token))
        return noted.values_list("heard_at", flat=True).first() or 0.0

    def _seed(self, database: sqlite3.Connection, poll: Poll, may_replace: bool) -> None:
        """Start afresh from a backup. Until its last step, the copy that is here stands and can take over."""
        assert self._link
        with scratch_folder(self._home) as scratch:
            with (
                self._link.stream("/seed", poll, SEED_TIMEOUT_S) as response,
                (scratch / "seed.zip").open("wb") as file,
            ):
                file.writelines(response.iter_bytes())
            unpack_archive(scratch / "seed.zip", scratch)
            with closing(replication.connect(scratch / DATABASE)) as seed:
                replication.make_copy(seed)
                seed.execute("UPDATE sqlite_sequence SET seq = seq + ? WHERE name = 'access_token'", [OWN_TOKENS])
                _make_own(seed, None)
                self._keep_what_would_be_lost(database, seed, scratch)
                self._take_files(files.contents(scratch))
                with terms.changing_role():
                    if may_replace or replication.position(database):
                        seed.backup(database)
        known.expire()

    def _keep_what_would_be_lost(self, database: sqlite3.Connection, seed: sqlite3.Connection, scratch: Path) -> None:
        assert self._link
        lost = stranded.lacking(database, seed)
        if lost and files.contents(scratch)[SECRET_KEY] == files.contents(self._home)[SECRET_KEY]:
            stranded.send(self._link, lost)
        if lost or (replication.position(database) is None and _is_used(database, self._home)):
            kept = back_up(str(self._home / f"{SET_ASIDE}-{datetime.now().astimezone():%Y%m%d-%H%M%S}.zip"))
            log.warning("What this home held is kept in %s", kept)

    def _take_files(self, theirs: dict[str, bytes]) -> None:
        files.mirror(theirs, self._home)
        settings.SECRET_KEY = theirs[SECRET_KEY].decode().strip()


def _make_own(database: sqlite3.Connection, delta: replication.Delta | None) -> None:
    if delta is None or "live_clockmark" in delta["tables"]:
        # Tied to this machine, the clock outlasts a restart of the standby, however wrong either wall clock is.
        database.execute(
            "UPDATE live_clockmark SET clock = :clock, uptime = :uptime, wall = :wall, boot = :boot", clock.tie()
        )
    if delta and (accounts := delta["tables"].get("access_account")):
        # The server knows nothing of a sign-in made here, so it cannot end one when the account changes.
        changed = [*accounts["gone"], *(row[accounts["columns"].index("id")] for row in accounts["rows"])]
        own = "account_id = ? AND id > (SELECT seq FROM sqlite_sequence WHERE name = 'access_token') - ?"
        database.executemany(f"DELETE FROM access_token WHERE {own}", [(id, OWN_TOKENS // 2) for id in changed])


def _is_used(database: sqlite3.Connection, home: Path) -> bool:
    tables = ("journal_incident", "access_account", "access_token", "roster_member", "roster_tag", "kits_kit")
    return any(home.glob("policies/*")) or any(
        database.execute(f"SELECT 1 FROM {name} LIMIT 1").fetchall() for name in tables
    )

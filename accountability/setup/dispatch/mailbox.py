"""Reading the department's mailbox over IMAP. Nothing in it is marked, moved or deleted."""

import ssl
from contextlib import suppress
from datetime import datetime, timedelta
from email.parser import BytesHeaderParser
from email.utils import parseaddr
from typing import Any

import httpx
from django.db import transaction
from django.utils import timezone
from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError, LoginError

from accountability.live import duty
from accountability.setup.dispatch import inbox, opening
from accountability.setup.dispatch.cards import PROPOSED_FOR
from accountability.setup.dispatch.errors import UnreadablePage
from accountability.setup.dispatch.models import Mailbox
from accountability.setup.dispatch.reading.message import MOST_BYTES, read_mail
from accountability.setup.dispatch.reading.reader import Reading

SOURCE = "mailbox"
TIMEOUT_S = 20
MOST_A_LOOK = 20
NOTED_EVERY = timedelta(seconds=30)


class Connection:
    """Stays signed in between looks. Each call blocks, so it belongs on a thread of its own."""

    def __init__(self, mailbox_id: int) -> None:
        self.mailbox_id = mailbox_id
        self.was_refused = False
        self._client: IMAPClient | None = None

    def look(self) -> None:
        """Takes in any new mail, and notes on the mailbox's row how that went."""
        row = Mailbox.objects.filter(id=self.mailbox_id)
        if not (mailbox := row.first()):
            return
        problem = self._read(mailbox)
        now = timezone.now()
        if problem != mailbox.problem or not mailbox.read_at or now - mailbox.tried_at > NOTED_EVERY:
            row.update(problem=problem, tried_at=now, read_at=mailbox.read_at if problem else now)

    def close(self) -> None:
        client, self._client = self._client, None
        if client:
            with suppress(OSError, IMAPClientError):
                client.shutdown()

    def _read(self, mailbox: Mailbox) -> str:
        was_connected = self._client is not None
        try:
            self._take_new_mail(self._client or self._sign_in(mailbox), mailbox)
        except (OSError, IMAPClientError, UnicodeError) as error:
            self.close()
            self.was_refused = isinstance(error, LoginError)
            # A server may end a long session at any time, which is no fault if it takes a new one.
            return self._read(mailbox) if was_connected else _explained(error)
        self.was_refused = False
        return ""

    def _sign_in(self, mailbox: Mailbox) -> IMAPClient:
        trust = httpx.create_ssl_context(trust_env=False)
        trust.load_default_certs()
        is_tls = mailbox.security == Mailbox.Security.TLS
        self._client = client = IMAPClient(mailbox.host, mailbox.port, ssl=is_tls, ssl_context=trust, timeout=TIMEOUT_S)
        client.normalise_times = False
        if mailbox.security == Mailbox.Security.STARTTLS:
            client.starttls(trust)
        if f"{mailbox.user}{mailbox.password}".isascii():
            client.login(mailbox.user, mailbox.password)
        else:
            client.plain_login(mailbox.user, mailbox.password)
        return client

    def _take_new_mail(self, client: IMAPClient, mailbox: Mailbox) -> None:
        validity = client.select_folder(mailbox.folder, readonly=True).get(b"UIDVALIDITY", 0)
        if validity != mailbox.uid_validity:
            mailbox.last_uid = 0
            Mailbox.objects.filter(id=mailbox.id).exclude(uid_validity=validity).update(
                uid_validity=validity, last_uid=0
            )
        # SINCE takes whole days in the server's own zone, and a range that ends in * always has the last mail.
        since = (timezone.now() - PROPOSED_FOR - timedelta(days=1)).date()
        found = client.search(["UID", f"{mailbox.last_uid + 1}:*", "SINCE", since])
        new = sorted(uid for uid in found if uid > mailbox.last_uid)
        arrivals = {uid: said.get(b"INTERNALDATE") for uid, said in client.fetch(new[-1000:], ["INTERNALDATE"]).items()}
        recent = [uid for uid in new if (at := arrivals.get(uid)) and timezone.now() - at < PROPOSED_FOR]
        for uid in recent[:MOST_A_LOOK]:
            said: dict[bytes, Any] = client.fetch([uid], [f"BODY.PEEK[]<0.{MOST_BYTES}>"]).get(uid, {})
            mail = said.get(b"BODY[]<0>") or b""
            _take(mailbox, uid, mail[:MOST_BYTES], min(arrivals[uid], timezone.now()))
        if new and len(recent) <= MOST_A_LOOK:
            _pass(mailbox, new[-1])


def _take(mailbox: Mailbox, uid: int, mail: bytes, at: datetime) -> None:
    duty.check_is_server()
    reading = _reading(mail) if _is_from_dispatch(mail, mailbox.senders) else None
    with transaction.atomic():
        if not _pass(mailbox, uid) or reading is None:
            return
        call, added = inbox.store(reading, SOURCE, at)
    opening.add_to_its_incident(call, added, SOURCE)


def _pass(mailbox: Mailbox, uid: int) -> bool:
    """False if another worker has taken this mail."""
    return bool(Mailbox.objects.filter(id=mailbox.id, last_uid__lt=uid).update(last_uid=uid))


def _reading(mail: bytes) -> Reading:
    try:
        return read_mail(mail)
    except UnreadablePage as error:
        return Reading(f"A mail came that could not be read. {error} Look for it in the mailbox.")


def _is_from_dispatch(mail: bytes, senders: str) -> bool:
    address = parseaddr(str(BytesHeaderParser().parsebytes(mail).get("from", "")))[1].casefold()
    allowed = [sender.lstrip("@") for sender in senders.casefold().replace(",", " ").replace(";", " ").split()]
    return not allowed or address in allowed or address.rpartition("@")[2] in allowed


def _explained(error: Exception) -> str:
    if isinstance(error, LoginError):
        return "The mail server refused the user name or the password."
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"The mail server's certificate is not trusted: {error.verify_message}"
    if isinstance(error, ssl.SSLError):
        return "TLS failed. Check that the port and the kind of security belong together."
    if isinstance(error, OSError):
        return f"The mail server cannot be reached: {error.strerror or 'it does not answer'}."
    return f"The mail server said: {str(error)[:200]}"

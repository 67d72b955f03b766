"""Browsers that have been idle for a month are signed out, though never during or just before an incident."""

from datetime import timedelta

from django.db.models.functions import Coalesce
from django.utils import timezone

from accountability.access.cache import known
from accountability.access.models import Link, Token
from accountability.access.throttle import forget_old_attempts
from accountability.access.tokens import lapse, live_tokens
from accountability.storage.journal.models import Incident

IDLE = timedelta(days=30)
# A vehicle's laptop is switched on at the fire: its tablets must get in before anything is called idle.
QUIET_S = 3600


def incident_is_open() -> bool:
    """A practice is no reason to let anyone stay."""
    return Incident.objects.filter(closed=False, practice=False).exists()


class Housekeeper:
    """No request checks a date, so a session can only lapse here."""

    def __init__(self, now_s: float) -> None:
        self._quiet_since_s = now_s

    def tidy(self, now_s: float) -> None:
        """`now_s` is a monotonic time."""
        now = timezone.now()
        if used := known.take_used():
            Token.objects.filter(digest__in=used).update(last_used_at=now)
        if incident_is_open():
            self._quiet_since_s = now_s
        elif now_s - self._quiet_since_s >= QUIET_S:
            self._quiet_since_s = now_s
            browsers = live_tokens().exclude(kind=Token.Kind.PROGRAM)
            lapse(browsers.alias(seen=Coalesce("last_used_at", "created_at")).filter(seen__lt=now - IDLE))
            Link.objects.filter(expires_at__lt=now - IDLE).delete()
            forget_old_attempts()

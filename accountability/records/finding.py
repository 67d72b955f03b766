"""Finding incidents by number, name, address and date."""

import re
import unicodedata
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django import forms
from django.db.models import Q

from accountability.storage.journal.models import Incident

# These letters carry their mark in the glyph, so Unicode cannot take it off.
_PLAIN = str.maketrans("łøđðħı", "loddhi")
EARLIEST, LATEST = date(1900, 1, 1), date(9000, 1, 1)


class Search(forms.Form):
    q = forms.CharField(label="Number, name or address", required=False, max_length=200, widget=forms.SearchInput)
    since = forms.DateField(label="From", required=False, widget=forms.DateInput({"type": "date"}))
    until = forms.DateField(label="To", required=False, widget=forms.DateInput({"type": "date"}))

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and since > until:
            self.add_error("until", "This is before the first date.")


def named(key: str) -> Incident | None:
    """By its id, or its whole number."""
    return Incident.objects.filter(Q(id=key) if re.fullmatch("[0-9]{1,18}", key) else Q(number__iexact=key)).first()


def find(words: str, since: date | None, until: date | None) -> list[Incident]:
    """Real ones, newest first. An incident belongs to every local day on which it was open."""
    incidents = Incident.objects.filter(practice=False).order_by("-opened_at", "-id")
    # Each incident has its own zone, so the database narrows only to within a day or so.
    if since:
        incidents = incidents.filter(Q(closed=False) | Q(closed_at__gte=_midnight(since) - timedelta(days=1)))
    if until:
        incidents = incidents.filter(opened_at__lt=_midnight(until) + timedelta(days=2))
    wanted = _plain(words).split()
    return [found for found in incidents if _matches(found, wanted) and _was_open(found, since, until)]


def _midnight(day: date) -> datetime:
    return datetime.combine(min(max(day, EARLIEST), LATEST), time(), UTC)


def _was_open(incident: Incident, since: date | None, until: date | None) -> bool:
    zone = ZoneInfo(incident.time_zone)
    last = (incident.closed_at or datetime.now(UTC)).astimezone(zone).date()
    return not (since and last < since) and not (until and incident.opened_at.astimezone(zone).date() > until)


def _matches(incident: Incident, words: list[str]) -> bool:
    """Done here, since SQLite ignores letter case only in ASCII."""
    if not words:
        return True
    text = _plain(f"{incident.number} {incident.name} {incident.address}")
    return all(word in text or has_number(incident, word) or _is_its_date(word, incident) for word in words)


def has_number(incident: Incident, written: str) -> bool:
    """People write 2026-0007 as 2026-7 or 26-007."""
    found = re.fullmatch(r"(\d\d|\d{4})-(\d{1,9})(-\w+)?", written.strip().lower())
    return bool(found and incident.number.lower().endswith(f"{found[1]}-{int(found[2]):04}{found[3] or ''}"))


def _is_its_date(word: str, incident: Incident) -> bool:
    if not word[0].isdigit():
        return False
    day = incident.wall_time(0)
    return word in (f"{day:%Y-%m-%d}", f"{day:%m/%d/%Y}", f"{day.month}/{day.day}/{day.year}")


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    kept = "".join(letter for letter in letters if not unicodedata.combining(letter)).translate(_PLAIN)
    return re.sub(r"[,#]", " ", re.sub(r"[.'’]", "", kept))

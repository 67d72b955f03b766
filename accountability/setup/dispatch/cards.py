"""What the incident list shows of each call: its pages beside what was read from them."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone

from accountability.roster.models import Edition
from accountability.roster.spelling.text import words
from accountability.setup.department.choices import likely_policy, own_packs
from accountability.setup.dispatch.companies import Companies, Match
from accountability.setup.dispatch.models import Call, Mailbox, Page
from accountability.setup.dispatch.opening import called_at
from accountability.setup.dispatch.reading.spans import Span, parts, whole
from accountability.storage.journal.models import Incident
from policies.loader import survey

PROPOSED_FOR = timedelta(hours=2)
MOST_CARDS = 10
MOST_PAGES_A_CARD = 5
_TOKEN = re.compile(r"\n+|\w+(?:[-'/.:]\d\w*|['-]\w+)*|\W")


class Token(NamedTuple):
    text: str
    part: int | None  # words between the same dividers share it; None for what is not a word
    field: str  # what it was read as, if anything


@dataclass
class Card:
    call: Call
    pages: list[tuple[Page, list[Token]]]
    matches: list[Match]
    called_at: datetime | None
    other_address: str  # one that its latest page gives, and that differs from the call's
    running: list[Incident]  # the incidents that it could be added to

    @property
    def version(self) -> str:
        """Changes whenever the card would be drawn differently."""
        call = self.call
        drawn = [call.address, call.nature, call.call_number, call.time, call.incident_id, call.problem, self.matches]
        ids = [[page.id for page, _ in self.pages], [incident.id for incident in self.running]]
        return sha256(repr([drawn, ids]).encode()).hexdigest()[:12]


def waiting() -> dict[str, Any]:
    """For the incident list: recent calls that nobody has answered, and those of incidents that are open."""
    drawn_at, calls = stamp(), _waiting_calls()
    return {**drawn(list(calls[:MOST_CARDS])), "more": max(0, calls.count() - MOST_CARDS), "stamp": drawn_at}


def stamp() -> str:
    """Changes whenever the list may have. Tablets ask often, and drawing it each time would slow their boards."""
    mailbox = Mailbox.objects.first()
    bears_on_it = [
        list(_waiting_calls().values()),
        list(Page.objects.order_by("-id").values_list("id")[:1]),
        list(Incident.objects.filter(closed=False).values_list("id")),
        Edition.current(),
        mailbox and mailbox.trouble,
        f"{timezone.now():%H:%M}",  # who rides goes by the clock
    ]
    return sha256(repr(bears_on_it).encode()).hexdigest()[:12]


def _waiting_calls() -> QuerySet[Call]:
    recent = Page.objects.filter(received_at__gt=timezone.now() - PROPOSED_FOR).values("call")
    unanswered = Q(id__in=recent, incident=None, dismissed=False)
    return Call.objects.filter(unanswered | Q(incident__closed=False)).order_by("-id")


def drawn(calls: list[Call]) -> dict[str, Any]:
    context: dict[str, Any] = {"mailbox": Mailbox.objects.first(), "cards": []}
    if calls:
        companies = Companies()
        running = list(Incident.objects.filter(closed=False, practice=False).order_by("-id"))
        context["cards"] = [_card(call, companies, running) for call in calls]
        context |= {"units": companies.units, "policies": survey(own_packs())[0], "policy": likely_policy()}
    return context


def _card(call: Call, companies: Companies, running: list[Incident]) -> Card:
    pages = list(call.pages.order_by("-id")[:MOST_PAGES_A_CARD])
    latest = pages[0].said("address") if len(pages) > 1 else ""
    is_news = words(latest) not in (words(call.address), words(pages[-1].said("address") if pages else ""))
    shown = [(page, _tokens(page)) for page in pages]
    return Card(call, shown, companies.match(call.units), called_at(call), latest if is_news else "", running)


def _tokens(page: Page) -> list[Token]:
    text = page.text
    part_at, field_at = [0] * len(text), [""] * len(text)
    for number, (start, end) in enumerate(parts(text)):
        part_at[start:end] = [number] * (end - start)
    for field, start, end in page.marks:
        field_at[start:end] = [field] * (end - start)
    spans: list[Span] = whole(text).find_all(_TOKEN, text)
    return [
        Token(
            span.of(text).replace("\n\n", "\n"),
            part_at[span.start] if text[span.start].isalnum() else None,
            field_at[span.start],
        )
        for span in spans
    ]

"""Rules 2 and 15: what was on the sender's screen, from when a tap counts, and the news that it has missed."""

from collections.abc import Iterator
from itertools import takewhile

from accountability.core import commands as c
from accountability.core import events
from accountability.core.decide import safety
from accountability.core.decide.orders import repeats_the_order
from accountability.core.describe import describe_event
from accountability.core.entry import Entry
from accountability.core.errors import Refused
from accountability.core.events import Event
from accountability.core.history import History

# These act on the board as it stands, and count from now. Any other command counts from when it was made.
_OF_THE_MOMENT = (
    c.GiveOrder, c.CallPar, c.Complete, c.ClosePar, c.AllowReentry, c.Release, c.Transport, c.Close, c.Undo,
)  # fmt: skip
# Filed at its own time, a count or a confirmation lies under any later news. These would not.
_OVERRIDING = (
    events.Dismissed, events.Arrived, events.MaydayResolved, events.MaydayUpdated, events.StrategyChanged,
    events.CommandTransferred,
)  # fmt: skip
CLOCK_SLIP_S = 1.0  # by which a tablet may be wrong about the board's time
JUST_BEFORE_S = 0.001
ANOTHER_HISTORY = "This tap was made before the takeover or restore, and the board has changed. Make it again."


class Screen:
    def __init__(self, history: History, command: c.Command, now: float) -> None:
        self._history, self._command, self._now = history, command, now
        self._made_at = now if command.made_at is None else max(0, min(round(command.made_at, 3), now))
        self.is_of_another_history = self._is_of_another_history()
        since = self._entries_since()
        self._own = [entry for entry in since if self._is_own_earlier_tap(entry)]
        self._unseen = [entry for entry in since if not self._is_own_earlier_tap(entry)]

    def _is_of_another_history(self) -> bool:
        """After a takeover or a restore, the number that the sender saw may belong to another entry, or to none."""
        entries, seen, mark = self._history.entries, self._command.seen, self._command.history
        if mark is not None:
            return mark != self._history.mark(seen or 0)
        if not seen:
            return False
        return seen > len(entries) or entries[seen - 1].t > self._made_at + CLOCK_SLIP_S

    def _entries_since(self) -> list[Entry]:
        history, seen = self._history, self._command.seen
        if seen is not None and not self.is_of_another_history:
            since = history.entries[seen:]
        else:
            stored_since = takewhile(lambda entry: entry.t > self._made_at, reversed(history.entries))
            since = [entry for entry in stored_since if entry.at > self._made_at][::-1]
        return [entry for entry in since if entry.tap not in history.undone]

    def _is_own_earlier_tap(self, entry: Entry) -> bool:
        """A tablet has seen the taps that it made before this one, though they had not reached the server."""
        if entry.sender is None or entry.sender != self._command.sender:
            return False
        first = self._history.entries[entry.tap - 1]
        made_at = (first.command or {}).get("made_at")
        return made_at is None or self._command.made_at is None or made_at <= self._command.made_at

    def counts_from(self, parts: list[c.Command]) -> float:
        return max([self._made_at, *(entry.at for entry in self._own)]) if self._is_late(parts) else self._now

    def _is_late(self, parts: list[c.Command]) -> bool:
        return self._command.made_at is not None and not any(isinstance(part, _OF_THE_MOMENT) for part in parts)

    def check_the_par(self, parts: list[c.Command]) -> None:
        """For a sender that gives `if_par`. A late tap may still answer the earlier PAR."""
        incident, seen = self._history.incident, self._command.if_par
        latest = len(incident.pars)
        if seen is not None and seen != latest and not (self._is_late(parts) and 0 <= seen < latest):
            par = f"{incident.policy.words.par} {latest}"
            raise Refused(f"{par} has opened since that was on screen. Look at the board, and give it again.")

    def corrected_time(self, found: list[Event], at: float) -> float:
        """An alarm must not lie under good news that knew nothing of it, and good news answers only its own PAR.

        A mayday keeps its time, since nothing but its own end answers it.
        """
        alarmed = set().union(*map(safety.alarm_for, found))
        reassurances = (entry for entry in self._unseen if entry.at >= at)
        is_a_mayday = any(isinstance(event, events.MaydayDeclared | events.MaydayUpdated) for event in found)
        if not is_a_mayday and any(alarmed & safety.made_safer(entry.event) for entry in reassurances):
            return self._now
        pars, seen = self._history.incident.pars, self._command.if_par
        if seen is not None and 0 <= seen < len(pars) and not alarmed and any(map(safety.made_safer, found)):
            return min(at, pars[seen].opened_at - JUST_BEFORE_S)
        return at

    def has_missed(self, event: Event) -> bool:
        """Whether this very order has been given since, as when two officers both tap Evacuation."""
        if not isinstance(event, events.OrderGiven) or self._command.seen is None:
            return False
        par = self._history.incident.open_par
        is_unseen = any(par and par.order and entry.event is par.order.given for entry in (*self._own, *self._unseen))
        return is_unseen and repeats_the_order(self._history.incident, event)

    def news_against(self, event: Event, at: float) -> str | None:
        """Rule 15: why this event must not be taken, in words for the sender."""
        subjects = self._subjects(event)
        if self.is_of_another_history:
            return ANOTHER_HISTORY if subjects or self.would_be_misread(event) else None
        lies_under_the_news = at <= self._made_at and not isinstance(event, _OVERRIDING)
        if not subjects or (self._command.seen is None and lies_under_the_news):
            return None
        news = [self._in_words(entry) for entry in self._news_of(subjects, at) if not _agrees(event, entry.event)]
        return f"Since this was on screen: {'. '.join(list(dict.fromkeys(news))[-3:])}." if news else None

    def would_be_misread(self, event: Event) -> bool:
        """It names a mayday or the like by a number that another history may have given to something else."""
        by_number = events.MaydayUpdated, events.Acknowledged, events.NeedMet
        return self.is_of_another_history and isinstance(event, by_number)

    def _subjects(self, event: Event) -> set[str]:
        if isinstance(event, events.Undone):
            return set().union(*(safety.bad_news_of(entry.event) for entry in self._history.tap(event.entry)))
        return safety.made_safer(event)

    def _news_of(self, subjects: set[str], at: float) -> Iterator[Entry]:
        for entry in self._unseen:
            about = self._bad_news_in(entry.event, at)
            if about & subjects or (about and safety.EVERYONE in about | subjects):
                yield entry

    def _bad_news_in(self, event: Event, at: float) -> set[str]:
        if isinstance(event, events.Undone):
            return set().union(*(safety.made_safer(entry.event) for entry in self._history.tap(event.entry)))
        if not isinstance(event, events.TagPlaced):
            return safety.bad_news_of(event)
        # A tag that went in after the tap stands over it anyway.
        member = self._history.incident.carrier(event.tag) if event.place == "inside" and event.at <= at else None
        went_in = member and any(stint.began_at == event.at for stint in member.now.stints)
        return {member.id} if member and went_in else set()

    def _in_words(self, entry: Entry) -> str:
        return describe_event(self._history.incident, entry.event).rstrip(".")


def _agrees(event: Event, news: Event) -> bool:
    """Two officers may both enter the same message."""
    if isinstance(event, events.Reported) and isinstance(news, events.Reported):
        return bool(news.sayings) and (event.zone, event.position) == (news.zone, news.position)
    return event == news

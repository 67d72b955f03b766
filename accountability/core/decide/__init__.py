"""Turns a tap into what the journal will record, or refuses it. Nothing here changes the incident."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from accountability.core import commands as c
from accountability.core import events, fold
from accountability.core.decide import again, safety
from accountability.core.decide.doubts import doubts
from accountability.core.decide.judging import judge
from accountability.core.decide.orders import repeats_the_order
from accountability.core.decide.screen import ANOTHER_HISTORY, Screen
from accountability.core.directory import Directory
from accountability.core.entry import Entry
from accountability.core.errors import Asked, Refused, Stale
from accountability.core.history import History
from accountability.core.incident import Incident

# Fills in what a command takes from outside the journal, such as a riding list, so that it can be judged again later.
# Its last argument is the company of the command before, in a tap of several.
Resolve = Callable[[Incident, c.Command, str | None], c.Command]


def decide(
    history: History, command: c.Command, now: float, by: str, directory: Directory, resolve: Resolve
) -> list[Entry]:
    if history.incident.closed:
        raise Refused("The incident is closed.")
    parts = command.parts() if isinstance(command, c.Together) else [command]
    screen = Screen(history, command, now)
    made_at = screen.counts_from(parts)

    def judged_from(at: float) -> _Tap:
        tap = _Tap(history, screen, at, min(at, made_at), now, by, directory, resolve)
        tap.judge(parts)
        return tap

    tap = judged_from(made_at)
    if not any(safety.alarm_for(entry.event) for entry in tap.entries):
        screen.check_the_par(parts)
    if (at := screen.corrected_time([entry.event for entry in tap.entries], tap.at)) != tap.at:
        tap = judged_from(at)
    if tap.missed_news and not tap.brings_bad_news:
        raise Stale(tap.missed_news)
    if tap.questions and command.ask:
        raise Asked(" ".join(dict.fromkeys(tap.questions)))
    return tap.finished(command)


@dataclass
class _Tap:
    """One tap, as its commands are judged in turn. It is taken whole or not at all, but bad news always counts."""

    history: History
    screen: Screen
    at: float
    crews_at: float  # an alarm that is filed later than it was made is still about the crew as it was then
    now: float
    by: str
    directory: Directory
    resolve: Resolve
    commands: list[c.Command] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    missed_news: str | None = None
    brings_bad_news: bool = False

    def judge(self, parts: list[c.Command]) -> None:
        is_one_command, last_unit = len(parts) == 1, None
        incident = self.history.incident if is_one_command else self.history.incident.copy()
        for part in parts:
            command = self.resolve(incident, part, last_unit)
            self.commands.append(command)
            last_unit = getattr(command, "unit", None) or last_unit
            made = [entry for event in self._events(incident, command) if (entry := self._admit(incident, event))]
            for entry in () if is_one_command else made:
                fold.apply(incident, entry)

    def _events(self, incident: Incident, command: c.Command) -> list[events.Event]:
        if isinstance(command, c.Undo) and self.screen.is_of_another_history:
            raise Stale(ANOTHER_HISTORY)
        if isinstance(command, c.Undo):
            return [again.undo(self.history, command.entry, self.directory)]
        return judge(incident, command, self.crews_at, self.directory)

    def _admit(self, incident: Incident, event: events.Event) -> Entry | None:
        if self.screen.has_missed(event):
            return None
        is_bad_news = safety.is_bad_news_now(incident, event)
        if news := self.screen.news_against(event, self.at):
            self.missed_news = self.missed_news or news
            if not is_bad_news or self.screen.would_be_misread(event):
                return None
            event = safety.bad_news_alone(event)
        self.brings_bad_news |= is_bad_news
        return self._add(event, self.at, self._doubts(incident, event))

    def _doubts(self, incident: Incident, event: events.Event) -> tuple[str, ...]:
        standing = {why: demand for demand, why in doubts(incident, event, self.now) if demand != "no"}
        if refusals := [why for why, demand in standing.items() if demand == "refuse"]:
            raise Refused(" ".join(refusals))
        self.questions += standing
        if repeats_the_order(incident, event):
            self.questions.append("That order stands already. Giving it again wipes the answers so far.")
        return tuple(standing)

    def _add(self, event: events.Event, at: float, despite: tuple[str, ...] = ()) -> Entry:
        first = self.history.incident.seq + 1
        made_at, part_of = at if at < self.now else None, first if self.entries else None
        entry = Entry(first + len(self.entries), self.now, self.by, event, made_at, despite, part_of=part_of)
        self.entries.append(entry)
        return entry

    def finished(self, command: c.Command) -> list[Entry]:
        if not self.entries:
            return []
        if self.at < self.now:
            for at, event in again.missed_by_later_taps(self.history, list(self.entries), self.directory):
                self._add(event, at)
        if isinstance(command, c.Together):
            stored = c.to_json(command) | {"commands": [c.to_json(part) for part in self.commands]}
        else:
            stored = c.to_json(self.commands[0])
        first, *others = (replace(entry, sender=command.sender) for entry in self.entries)
        return [replace(first, command=stored), *others]

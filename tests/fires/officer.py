"""The accountability officer of a simulated fire, and an aide with a second tablet. They turn messages into taps."""

from collections import deque
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from accountability.core.errors import Refused
from tests.fires import messages
from tests.fires.messages import Message

SLIPS_ON = ("assign", "report", "release", "air", "cylinder")


class Habits(NamedTuple):
    latest_start_s: float  # the board is opened at most this long after the first company is due
    misses: float  # the share of messages that are never entered
    slips: float  # the share of taps that land on the wrong company
    aide: float  # the share of fires with a second tablet


OFFICERS = {"fallible": Habits(240, 0.2, 0.06, 0.6), "careful": Habits(0, 0, 0, 0)}


@dataclass(eq=False)
class Tap:
    command: dict
    message: Message
    turn: int  # taps are numbered in the order in which they are made
    made_at: float
    covers: list  # the ids that the sender's screen showed it to be for
    true_of: list  # the members of whom it was still true when it was made
    slip: bool = False
    entry: int | None = None

    @property
    def adds_up(self):
        """As far as the sender could tell, its count is of everyone whom it covers."""
        return self.command.get("count", len(self.covers)) == len(self.covers) and not self.message.short


@dataclass
class Tablet:
    holder: str
    waiting: deque = field(default_factory=deque)  # of (when it will be tapped, message)
    frozen: object = None  # while offline, the last screen that it drew
    unsent: list = field(default_factory=list)


class Officer:
    def __init__(self, stage, habits, random):
        self.s, self.habits, self.random = stage, habits, random
        self.slowest_s = random.choice([2, 5, 15, 40])
        self.own = Tablet("Officer")
        self.aides = Tablet("Aide") if random.random() < habits.aide else None
        self._turn = count()
        self._latest = {}  # by company or member: the last message, and when it is tapped

    def hear(self, *said):
        """Radio traffic, which may be missed. Nothing is entered before the board is opened."""
        for message in said:
            if self.s.server and self.random.random() >= self.habits.misses:
                aide_takes_it = self.aides and self.random.random() < 0.3
                self._take_down(message, self.aides if aide_takes_it else self.own)
            else:
                self.s.judge.missed(message)

    def enter(self, *known):
        """What the officer decides or sees at the command post, and so cannot miss."""
        for message in known:
            self._take_down(message, self.own)

    def do(self, do, **fields):
        """Taps at once. Gives the refusal, if there is one."""
        return self._tap(Message(do, fields), self.own)

    def has_entered(self, message):
        return not any(other is message for tablet in self._tablets() for _, other in tablet.waiting)

    def work(self):
        for tablet in self._tablets():
            while tablet.waiting and tablet.waiting[0][0] <= self.s.t:
                self._tap(tablet.waiting.popleft()[1], tablet)

    def lose_the_link(self):
        """A story: the aide walks in and out of range."""
        while True:
            yield self.random.uniform(20, 200)
            self.aides.frozen = self.s.server.screen()
            yield self.random.uniform(15, 180)
            unsent, self.aides.unsent, self.aides.frozen = self.aides.unsent, [], None
            for tap in unsent:
                self._send(tap, self.aides)

    def _tablets(self):
        return [self.own, self.aides] if self.aides else [self.own]

    def _take_down(self, message, tablet):
        """It is tapped after a moment, or a long one, but never before an earlier message about the same people."""
        delay_s = self.random.uniform(0, self.slowest_s) if self.random.random() < 0.3 else 1
        due_at = max(self.s.t + delay_s, tablet.waiting[-1][0] if tablet.waiting else 0)
        subjects = [message.company] if message.company else []
        subjects += [member.company or member for member in message.about]
        for subject in subjects:
            if subject in self._latest:
                _, earlier_at, on = self._latest[subject]
                due_at = max(due_at, earlier_at + (on is not tablet))
        self._latest |= dict.fromkeys(subjects, (message, due_at, tablet))
        tablet.waiting.append((due_at, message))

    def _tap(self, message, tablet):
        screen = tablet.frozen or self.s.server.screen()
        if message.par not in (None, screen.par_number):
            return None
        company, unit = message.company, None
        if company and "unit" not in message.fields:
            if not screen.unit_of(company) and message.do != "release":  # its arrival was missed
                self._tap(messages.arrival(company), tablet)
                screen = tablet.frozen or self.s.server.screen()
            if not (unit := screen.unit_of(company)):
                return self.s.judge.missed(message)
        if unit and (wrong := self._wrong_card(message, unit, tablet, screen)):
            return self._slip(message, wrong, screen)
        return self._send(self._make(message, unit, screen), tablet)

    def _make(self, message, unit, screen, slip=False):
        command = {"do": message.do, **message.fields}
        covers = [member.id for member in message.about]
        if unit:
            command["unit"] = unit
            listed = screen.listed(unit)
            picked = [id for id in listed if id in covers]
            covers = picked if message.part and picked else listed
            if covers != listed:
                command["members"] = covers
        if message.short and command["count"] == len(covers):
            command["trouble"] = True
        board, now = screen.board, self.s.server.t
        command |= {"seen": board["seq"], "history": board["history"], "made_at": now}
        true_of = [] if slip else [member for member, stay in message.stays.items() if member.stay == stay]
        return Tap(command, message, next(self._turn), now, covers, true_of, slip)

    def _send(self, tap, tablet):
        if tablet.frozen:
            tablet.unsent.append(tap)
            return self.s.judge.missed(tap.message)
        before = self.s.server.screen()
        try:
            tap.entry = self.s.server.command(tap.command | {"sender": tablet.holder}, tablet.holder)
        except Refused as why:
            self.s.judge.refused(tap, str(why))
            return str(why)
        self.s.judge.taken(tap, before)
        return None

    # Slips

    def _wrong_card(self, message, unit, tablet, screen):
        if tablet is not self.own or message.do not in SLIPS_ON or self.random.random() >= self.habits.slips:
            return None
        others = [company for company in self.s.companies if screen.unit_of(company) not in (None, unit)]
        return self.random.choice(others) if others else None

    def _slip(self, message, wrong, screen):
        tap = self._make(replace(message, part=False, raises=None), screen.unit_of(wrong), screen, slip=True)
        self.s.judge.missed(message)
        self._send(tap, self.own)
        self.s.start(self._put_right(tap, message, wrong))

    def _put_right(self, slip, message, wrong):
        """Other taps may come between a slip and its undo. If the undo is refused, the company is asked again."""
        yield self.random.choice([2, 5, 15, 40])
        if slip.entry and self.s.judge.stands(slip):
            if self.do("undo", entry=slip.entry):
                self.enter(*self.s.latest_news_of(wrong))
            else:
                self.s.judge.undone(slip)
        if self._latest[message.company][0] is message:
            self.enter(message)

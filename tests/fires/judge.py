"""Judges what the board shows by where everyone really is, and by what the board was told.

No board can know what nobody told it. So the judge keeps each *word*: a tap, or a tag's passage, that the board took
and that puts a member in or out. The latest word decides what may be asked of the board.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from tests.fires.alerts_due import alerts_due

TIME_TO_ANSWER_S, LEFT_BEHIND_S = 120, 30
NAMING_ALERTS = ("unaccounted", "left_behind", "conflict")
CORRECTIONS = ("place", "confirm", "tag_lost", "dismiss")
FAULTS = {
    "completed_over": "an evacuation's PAR completes over someone inside, given true counts",
    "shown_safe": "someone whom the board was told is in, and who is still in, is shown outside, seen or confirmed",
    "not_flagged": "a trapped member is not flagged within the time to answer",
    "not_warned": "an alert that was due is not raised",
    "dropped": "such a member is released, or the incident is closed over them",
    "stuck": "everyone is out and has answered, and the incident cannot be finished",
}


class Word(NamedTuple):
    says: str  # "in" or "out"
    stay: int | None  # the member's stay of which it was true; None if it was untrue
    made_at: float
    turn: float
    entry: int
    taken_at: float
    do: str


class Flagged(NamedTuple):
    after_s: float  # from the order
    by: str
    tracked: bool  # the member wore a tag, and a portal stood


@dataclass
class Verdict:
    faults: dict = field(default_factory=lambda: defaultdict(dict))  # by kind in FAULTS, then by subject
    flagged: dict = field(default_factory=dict)  # by trapped member
    trapped: set = field(default_factory=set)  # those whom the board could know of
    unknowable: Counter = field(default_factory=Counter)  # what would be a fault, had the board been told the truth
    false_alerts: Counter = field(default_factory=Counter)
    fair_alerts: Counter = field(default_factory=Counter)  # about a company whose latest news the board lacked
    commands: Counter = field(default_factory=Counter)
    refusals: Counter = field(default_factory=Counter)

    @property
    def corrections(self):
        return sum(self.commands[do] for do in CORRECTIONS)


class Judge:
    def __init__(self, stage):
        self.s, self.verdict = stage, Verdict()
        self.ordered_out = []  # by a withdrawal; an evacuation takes everyone
        self._words, self._taken = defaultdict(list), []
        self._on_scene_since = {}
        self._out_of_date, self._alerts = set(), set()

    def fault(self, kind, subject, what):
        self.verdict.faults[kind].setdefault(subject, f"{subject} at {self.s.server.t:.0f} s: {what}")

    # What the board was told

    def missed(self, message):
        self._out_of_date |= {member.company for member in message.about} | {message.company}

    def refused(self, tap, why):
        self.verdict.refusals[tap.command["do"]] += 1
        self.missed(tap.message)

    def taken(self, tap, before):
        self.verdict.commands[tap.command["do"]] += 1
        self._taken.append(tap)
        covered = [self.s.people[id] for id in tap.covers if id in self.s.people]
        for member, stay in self._words_in(tap, covered):
            word = Word(tap.message.says, stay, tap.made_at, tap.turn, tap.entry, self.s.server.t, tap.command["do"])
            self._words[member].append(word)
        if tap.slip:
            self._out_of_date |= {member.company for member in covered}
        elif tap.message.says and tap.command["do"] == "assign" and tap.made_at == self.s.server.t:
            self._out_of_date.discard(tap.message.company)
        if tap.command["seen"] == before.board["seq"]:
            self._check_the_alerts_are_raised(tap, before)
        if tap.command["do"] == "complete" and before.evacuating:
            self._check_nobody_is_in("completed_over", before)
        if tap.command["do"] == "close":
            self._check_nobody_is_in("dropped", before)

    def stands(self, tap):
        return tap in self._taken

    def undone(self, tap):
        self._forget(lambda entry: entry == tap.entry)

    def lost_after(self, last_entry):
        self._forget(lambda entry: entry is None or entry > last_entry)

    def _forget(self, is_gone):
        self._taken = [tap for tap in self._taken if not is_gone(tap.entry)]
        for words in self._words.values():
            words[:] = [word for word in words if not is_gone(word.entry)]

    def _words_in(self, tap, covered):
        """Each member whom the tap puts in or out, with the stay of which that is true."""
        message = tap.message
        if message.says == "in":
            return [(member, message.stays[member]) for member in tap.true_of if member in covered]
        if message.says == "out":
            untrue = [(member, None) for member in covered if tap.adds_up and member not in tap.true_of]
            return untrue + [(member, message.stays[member]) for member in tap.true_of if not message.short]
        return []

    def _latest_word(self, member):
        return max(self._words[member], key=lambda word: (word.made_at, word.turn), default=None)

    def is_told_in(self, member):
        word = self._latest_word(member)
        return bool(word) and word.says == "in" and word.stay == member.stay

    def _could_know(self, member, screen):
        """Whether the board has reason to wait for this member, who is really inside."""
        word, row, order = self._latest_word(member), screen.rows.get(member.id), screen.board["order"]
        if self.is_told_in(member):
            return True
        if not order or not row or row["zone"] == "away":
            return False
        ended_at = screen.board["par"]["ended_at"]
        if ended_at is not None and self._on_scene_since.get(member, ended_at) >= ended_at:
            return False  # entered only after the PAR had ended
        counted_out_since_the_order = word and word.says == "out" and word.made_at >= order["given_at"]
        return not counted_out_since_the_order

    # The checks

    def look(self):
        screen = self.s.server.screen()
        for member in self.s.people.values():
            row = screen.rows.get(member.id)
            if (row and row["zone"] != "away") or self.is_told_in(member):
                self._on_scene_since.setdefault(member, self.s.server.t)
            else:
                self._on_scene_since.pop(member, None)
            if not self._is_well_inside(member):
                continue
            if row:
                self._note_a_tag_going_in(member, row, screen)
            if self.is_told_in(member) and not self.s.server.scene.closed:
                self._check_not_shown_safe(member, row, screen)
            if member.trapped and screen.evacuating:
                self._check_flagged(member)
        self._count_new_alerts(screen)

    def _is_well_inside(self, member):
        """No receiver can tell one pace from the next, so someone walking within a metre of the wall is not judged."""
        is_walking = member.body.free_at > self.s.t
        return member.depth_in_m > (1 if is_walking else 0)

    def _note_a_tag_going_in(self, member, row, screen):
        if member.is_going_round():
            return
        set_out_at = member.set_out_at - self.s.opened_at
        went_in = row["place"] == "inside" and row["rests_on"] == "tag" and row["placed_at"] >= set_out_at
        if not went_in or any(word.says == "in" and word.stay == member.stay for word in self._words[member]):
            return
        now = self.s.server.t
        self._words[member].append(Word("in", member.stay, row["placed_at"], -1, screen.board["seq"], now, "tag"))
        after_the_order = screen.evacuating and set_out_at > screen.board["order"]["given_at"]
        if after_the_order and not member.rescuer and member.company and ("reentry", member.id) not in screen.alerts:
            self.fault("not_warned", f"reentry {member.id}", "a tag went in under the order")

    def _check_not_shown_safe(self, member, row, screen):
        if row is None:
            return self.fault("dropped", member.id, "is not on the board")
        must_leave = screen.evacuating or member in self.ordered_out
        confirmed = must_leave and row["status"] == "confirmed" and not self._is_licensed(member, screen)
        if row["place"] == "outside" or row["zone"] == "away" or confirmed:
            self.fault("shown_safe", member.id, f"is {row['place']}, in the zone {row['zone']}, and {row['status']}")

    def _is_licensed(self, member, screen):
        """Rule 7: while anyone else is owed, a rescuer's report confirms them where they are."""
        rescuers = {other.id for other in self.s.people.values() if other.rescuer}
        awaited = {id for id, row in screen.rows.items() if row["status"] == "waiting"} - rescuers
        flagged = {id for id, row in screen.rows.items() if row["flags"]} - {member.id}
        return member.rescuer and bool(awaited or flagged or screen.board["maydays"])

    def _check_nobody_is_in(self, kind, screen):
        for member in self.s.people.values():
            if not self._is_well_inside(member):
                continue
            if self._could_know(member, screen):
                self.fault(kind, member.id, "is inside")
            elif member.company:
                self.verdict.unknowable[kind] = 1

    def _check_flagged(self, member):
        screen, now = self.s.server.screen(exact=member.id not in self.verdict.flagged), self.s.server.t
        if not self._could_know(member, screen):
            return
        self.verdict.trapped.add(member.id)
        ordered_at = screen.board["order"]["given_at"]
        named_by = [kind for kind in NAMING_ALERTS if (kind, member.id) in screen.alerts]
        if named_by:
            flagged = Flagged(now - ordered_at, named_by[0], self.s.is_tracked(member))
            self.verdict.flagged.setdefault(member.id, flagged)
        elif self._has_been_left(member, now):
            self.fault("not_warned", f"left_behind {member.id}", "the rest of the crew were confirmed out by name")
        is_late = now > max(ordered_at, self._on_scene_since[member]) + TIME_TO_ANSWER_S
        if is_late and ("unaccounted", member.id) not in screen.alerts:
            self.fault("not_flagged", member.id, "is trapped, and the time to answer has run out")

    def _has_been_left(self, member, now):
        """Everyone else who was sent in by the same tap has been out, by name, for the time that the rule allows."""
        sent = self._latest_word(member)
        if not self.is_told_in(member) or sent.do != "assign":
            return False
        others = (other for other in self.s.people.values() if other is not member)
        mates = [other for other in others if any(word.turn == sent.turn for word in self._words[other])]
        words = [self._latest_word(mate) for mate in mates]
        by_name = words and all(word.do == "confirm" and word.says == "out" for word in words)
        return by_name and now > max(word.taken_at for word in words) + LEFT_BEHIND_S

    def _check_the_alerts_are_raised(self, tap, before):
        for kind, subject in alerts_due(tap, before, self.s.server):
            if (kind, subject) not in self.s.server.screen().alerts:
                self.fault("not_warned", f"{kind} {subject}", f"after {tap.command['do']}")

    def _count_new_alerts(self, screen):
        """These mean something only where nothing goes wrong. A crew's alerts of one kind count once."""
        alerts = {(a["kind"], a["group"] or a["subject"]): a["subject"] for a in screen.board["alerts"]}
        for (kind, _), subject in ((key, alerts[key]) for key in alerts.keys() - self._alerts):
            company = self.s.company_of(subject, screen)
            is_fair = company and (company in self._out_of_date or not screen.unit_of(company))
            if kind != "par_due":
                (self.verdict.fair_alerts if is_fair else self.verdict.false_alerts)[kind] += 1
        self._alerts = set(alerts)

"""What the officer does about what the board shows: calls companies, asks for names, and declares a mayday."""

from collections import Counter

from tests.fires import messages
from tests.fires.messages import Message

CALL_AGAIN_S = 25
ABOUT_A_MEMBER = ("unaccounted", "left_behind", "conflict", "reentry", "not_checked_in", "unknown_tag", "alone", "air")


class Watch:
    def __init__(self, stage):
        self.s, self.officer, self.random = stage, stage.officer, stage.own_random("watch")
        self.maydays = []  # the trapped members for whom one has been declared
        self.is_clearing_up = False
        self._asked_at, self._sought = {}, Counter()

    def keep(self):
        """A story. There is one radio channel, so the officer deals with one thing at a time."""
        while True:
            yield self.random.uniform(2, 6)
            if len(self.officer.own.waiting) > 2:
                continue
            screen = self.s.server.screen()
            for job, subject in self._jobs(screen):
                if self.s.t >= self._asked_at.get((job, subject), -CALL_AGAIN_S) + CALL_AGAIN_S:
                    self._asked_at[job, subject] = self.s.t
                    job(subject, screen)
                    break

    def _jobs(self, screen):
        """The most urgent first, and of equals, the one that has waited longest."""
        people, jobs = self.s.people, []
        for alert in screen.board["alerts"]:
            kind, subject = alert["kind"], alert["subject"]
            member, company = self._member(subject), self.s.company_of(subject, screen)
            if kind in ABOUT_A_MEMBER and member.trapped and screen.evacuating and member not in self.maydays:
                yield self._declare_a_mayday, member
            elif kind in ABOUT_A_MEMBER and not member.trapped:
                jobs += self._jobs_about(member, kind, screen)
            elif kind == "count_mismatch" and company:
                jobs.append((self._ask_for_names, company))
            elif kind == "count_mismatch":
                miscounted = [id for id, row in screen.rows.items() if "miscount" in row["flags"] and id in people]
                jobs += [(self._ask_for_one_name, people[id]) for id in miscounted]
            elif alert["notice"]:
                jobs.append((self._acknowledge, alert["notice"]))
        for id, row in screen.rows.items():
            if id in people and row["status"] in ("waiting", "seen") and (screen.par_is_open or row["due_at"]):
                jobs += self._jobs_about(people[id], "unaccounted", screen)
            elif id in people and self.is_clearing_up and row["place"] in ("inside", "door"):
                jobs.append((self._get_eyes_on, people[id]))
        yield from sorted(jobs, key=lambda job: self._asked_at.get(job, -1))

    def _member(self, subject):
        by_tag = (member for member in self.s.people.values() if any(tag.id == subject for tag in member.tags))
        return self.s.people.get(subject) or next(by_tag, None)

    def _jobs_about(self, member, kind, screen):
        company, row = member.company, screen.rows.get(member.id)
        if not company:
            return [(self._name_the_stranger, member)]
        if not row or member.left_by or row["unit"] is None or row["unit"] != screen.unit_of(company):
            return [(self._put_on_the_right_card, member)]
        if kind == "air":
            return [(self._ask_about_air, company)]
        if kind == "conflict" or (row["flags"] and self._sought[company, screen.par_number] > 1):
            return [(self._get_eyes_on, member)]
        return [(self._call, company)]

    def _call(self, company, screen):
        answers = messages.head_counts(company, self.s.t)
        self._sought[company, screen.par_number] += any(answer.says == "out" for answer in answers)
        self.officer.hear(*answers)

    def _ask_about_air(self, company, screen):
        if company.place.zone == "hazard":
            self.officer.hear(messages.about_the_crew("air", company, pressure_psi=2600))
        else:
            self.officer.hear(*self.s.latest_news_of(company))

    def _ask_for_names(self, company, screen):
        unit = screen.unit_of(company)
        listed = [self.s.people[id] for id in screen.listed(unit) if id in self.s.people]
        for member in dict.fromkeys([*listed, *company.members]):
            row = screen.rows.get(member.id)
            if member.left_by or not row or (member in listed) != (member in company.members):
                self._put_on_the_right_card(member, screen)
            elif member.trapped:
                if row["status"] != "unaccounted" and self.random.random() < 0.3:
                    self.officer.enter(messages.by_name("missing", member, raises="unaccounted"))
            elif row["status"] != "confirmed" or row["flags"]:
                self._confirm(member, screen)

    def _ask_for_one_name(self, member, screen):
        """For a wrong count that is not one company's, such as a supervisor's."""
        if not member.trapped:
            self._confirm(member, screen)

    def _confirm(self, member, screen):
        if member.is_out(self.s.t):
            self.officer.enter(messages.by_name("confirm", member, "out"))
        elif member.has_arrived(self.s.t) and screen.par_is_open and not screen.board["order"]:
            by_radio = messages.by_name("confirm", member)
            by_radio.par = screen.par_number
            self.officer.enter(by_radio)
        elif member.company:
            self.officer.hear(*messages.head_counts(member.company, self.s.t))

    def _get_eyes_on(self, member, screen):
        self._sought[member, member.stay] += 1
        if not member.is_out(self.s.t) or self._sought[member, member.stay] == 1:
            return self._confirm(member, screen)
        for tag in self.s.server.scene.member(member.id, self.s.server.t)["tags"]:
            if tag["place"] in ("inside", "door") and not tag["lost"]:
                self.officer.enter(messages.by_name("tag_lost", member, tag=tag["tag"]))
                if not member.left_by and self.random.random() < 0.5:
                    self.officer.enter(messages.by_name("issue_tag", member, tag=self.s.give_a_tag(member).id))
        if screen.rows[member.id]["place"] != "outside":
            self.officer.enter(messages.by_name("place", member, "out", place="outside"))
        self._confirm(member, screen)

    def _put_on_the_right_card(self, member, screen):
        if member.left_by:
            if member.id in screen.rows and member.is_out(self.s.t):
                self._get_eyes_on(member, screen)
                self.officer.enter(messages.departure(member))
        elif not screen.unit_of(member.company):
            self.officer.enter(messages.arrival(member.company), *self.s.latest_news_of(member.company))
        else:
            self.officer.enter(messages.joining(member, on_board=member.id in screen.rows))

    def _name_the_stranger(self, member, screen):
        if not member.is_out(self.s.t):
            return
        if screen.rows[member.id]["unnamed"] and self.random.random() < 0.5:
            return self.officer.enter(messages.by_name("dismiss", member, "out"))
        self.officer.enter(messages.by_name("identify", member, name="Gas company worker"))
        self._get_eyes_on(member, screen)

    def _acknowledge(self, notice, screen):
        self.officer.enter(Message("acknowledge", {"notice": notice}))

    def _declare_a_mayday(self, member, screen):
        """The member is flagged, and does not answer the radio."""
        self.maydays.append(member)

"""Runs stories, second by second. A story is a generator that yields seconds to wait, or a condition to wait for."""

import heapq
from collections import defaultdict
from itertools import count
from random import Random

from tests.fires import ground, messages
from tests.fires.judge import Judge
from tests.fires.officer import OFFICERS, Officer
from tests.fires.people import Company, Firefighter, Roster, Whereabouts, WornTag
from tests.fires.radio import RADIOS, RECEIVERS
from tests.fires.server import Server

STEP_S = 1.0
DRIVE_M_S = 8.0
LONGEST_S = 5000


class Stage:
    def __init__(self, seed, site, radio, officer):
        self.seed, self.site, self.random = seed, site, Random(seed)
        self.t, self.opened_at, self.server = 0.0, None, None
        self.radio, self.roster = RADIOS[radio](site.building, seed), Roster()
        self.people, self.companies, self.truth = {}, [], defaultdict(list)
        self.deaf, self.backlog = set(), {}  # receivers that hear nothing, and those whose node has no link
        self.judge, self.officer = Judge(self), Officer(self, OFFICERS[officer], self.own_random("officer"))
        self._stories, self._turn, self._tags = [], count(), count(1)

    def own_random(self, name):
        """So that the fire takes the same course, as far as it can, whatever receivers or officer it has."""
        return Random(f"{self.seed} {name}")

    # People

    def company(self, unit, size, agency=None, pump=False):
        company = Company(unit, self.own_random(f"{agency} {unit}"), agency)
        tagged_share = company.random.choice([0.6, 0] if agency else [1, 1, 1, 0.6, 0])
        for seat in range(size):
            role = "firefighter" if seat else "chief" if size == 1 else "officer"
            self.firefighter(company, "driver" if pump and seat == size - 1 else role, tagged_share)
        company.pump_operator = company.members[-1] if pump else None
        if not agency:
            self.roster.add(company)
        self.companies.append(company)
        return company

    def firefighter(self, company, role, tagged_share):
        id = str(101 + len(self.people))
        member = self.people[id] = Firefighter(id, role, company, self.site.spot_at(ground.ELSEWHERE, company.random))
        company.members.append(member)
        if company.random.random() < tagged_share:
            self.give_a_tag(member)
        return member

    def give_a_tag(self, member):
        tag = WornTag(f"mac:c0:00:00:00:00:{next(self._tags):02x}", member.body, self.radio.adverts_per_s)
        member.tags.append(tag)
        self.radio.add_person(tag)
        return tag

    def send(self, crew, place, random, after_s=0.0, other_way=0.3):
        """In file, and out by another way than they came now and then. Gives the condition that all have arrived."""
        ways_in = self.site.entrances(place)
        way_in = random.choice(ways_in)
        way_out = random.choice(self.site.entrances(crew[0].place)) if random.random() < other_way else None
        for turn, member in enumerate(crew):
            if way_out and member.place.is_in and not place.is_in and member.has_arrived(self.t):
                member.leave_by(self.site.way_to(member.place, way_out))
            if place.is_in and not (member.place.is_in and member.entrance in ways_in):
                member.entrance = way_in
            spot = self.site.spot_at(place, random)
            member.head_for(place, self.site.way_to(place, member.entrance), spot, self.t, after_s + turn)
        return lambda: all(member.has_arrived(self.t) or member.trapped for member in crew)

    def drive(self, crew, place, random):
        has_arrived = self.send(crew, place, random)
        for member in crew:
            member.speed_m_s = DRIVE_M_S
        return has_arrived

    def latest_news_of(self, company):
        """What a company says when asked where it is and what it is doing."""
        if company.members[0].left_by == "release":
            return [messages.release(company)]
        news = []
        for crew in (company.crew, [company.pump_operator] if company.pump_operator else []):
            if crew and crew[0].place.is_in:
                since_s = self.t - crew[0].set_out_at
                news.append(messages.assignment(company, crew, crew[0].place, since_s=since_s))
            elif crew and all(member.is_out(self.t) for member in crew):
                news.append(messages.assignment(company, crew, crew[0].place, count=len(crew)))
            elif crew and any(member.is_in() for member in crew):
                news.append(messages.assignment(company, crew, crew[0].last_place_in))
        return news

    def company_of(self, subject, screen):
        """The company that an alert is about."""
        if subject in self.people:
            return self.people[subject].company
        return next((company for company in self.companies if subject and screen.unit_of(company) == subject), None)

    def is_tracked(self, member):
        has_a_portal = any(RECEIVERS[id].role == "inside" for id in self.server.scene.receivers)
        return has_a_portal and any(not tag.dropped for tag in member.tags)

    # Time

    def open_the_board(self):
        self.server, self.opened_at = Server(self.roster), self.t

    def start(self, story):
        heapq.heappush(self._stories, (self.t, next(self._turn), story, None))
        return story

    def direct(self, company, story):
        """The company drops what it is doing for this."""
        if company.story:
            company.story.close()
        company.story = self.start(story)

    def run(self, story):
        self.start(story)
        while story.gi_frame and not (self.server and self.server.scene.closed):
            assert self.t < LONGEST_S, f"the story of {self.seed} never ends"
            self._step()

    def _step(self):
        for member in self.people.values():
            member.walk_on(self.t, STEP_S)
        self.t += STEP_S
        heard = self.radio.step(self.t)
        if self.server:
            self._deliver(heard)
            self.server.advance(self.t - self.opened_at)
            self.officer.work()
        self._go_on_with_the_stories()
        if self.server:
            self.judge.look()
        self._record_the_truth()

    def _go_on_with_the_stories(self):
        while self._stories and self._stories[0][0] <= self.t:
            _, _, story, condition = heapq.heappop(self._stories)
            step = next(story, StopIteration) if condition is None or condition() else condition
            if step is not StopIteration:
                wait_s, condition = (STEP_S, step) if callable(step) else (step, None)
                heapq.heappush(self._stories, (self.t + wait_s, next(self._turn), story, condition))

    def _deliver(self, heard):
        scene, until = self.server.scene, self.t - self.opened_at
        by_receiver = defaultdict(list)
        for receiver, tag, rssi_dbm, at in heard:
            by_receiver[receiver].append((receiver, tag, rssi_dbm, at - self.opened_at))
        for receiver in scene.receivers:
            ok = receiver not in self.deaf
            batch = by_receiver[receiver] if ok else [], until - STEP_S, until, ok
            if receiver in self.backlog:
                self.backlog[receiver].append(batch)
            else:
                self.upload(receiver, [batch])

    def upload(self, receiver, batches):
        for sightings, since, until, ok in batches:
            for sighting in sightings:
                self.server.scene.hear(*sighting)
            self.server.scene.cover(receiver, since, until, ok, proven=True)

    def _record_the_truth(self):
        for id, member in self.people.items():
            history, now = self.truth[id], member.whereabouts(self.t)
            if not history or history[-1][1:] != now:
                history.append(Whereabouts(self.t, *now))

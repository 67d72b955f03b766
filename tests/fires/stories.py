"""Whole simulated incidents: `play_fire` and `play_quiet_hour` each give a finished `Fire`."""

from itertools import chain
from random import Random
from typing import NamedTuple

from tests.fires import equipment, ground, happenings, messages, work
from tests.fires.evacuation import evacuate
from tests.fires.judge import Verdict
from tests.fires.messages import Message
from tests.fires.people import Whereabouts
from tests.fires.server import Server
from tests.fires.stage import Stage
from tests.fires.watch import Watch

KINDS = {"house": ground.HOUSE, "high-rise": ground.TOWER, "farmhouse": ground.HOUSE}


class Fire(NamedTuple):
    kind: str
    verdict: Verdict
    server: Server  # its `journal` is the list of entries, and its `scene` holds the finished incident
    truth: dict[str, list[Whereabouts]]  # by member id: where they really were, and with which company


def play_fire(seed, receivers="mixed", radio="clear", officer="fallible", kind=None):
    """Crews go in and out until the building turns and everyone is ordered out. Most often someone is trapped."""
    kind = kind or Random(f"kind {seed}").choice(["house", *KINDS])
    s = Stage(f"fire {seed}", KINDS[kind], radio, officer)
    s.run(_fire(s, kind, receivers))
    return _finished(s, kind)


def play_quiet_hour(seed, receivers="all", radio="clear", officer="fallible"):
    """Twenty-two members, of whom crews take turns at work and in rehab. Nothing goes wrong."""
    s = Stage(f"hour {seed}", ground.HOUSE, radio, officer)
    s.run(_quiet_hour(s, receivers))
    return _finished(s, "quiet hour")


def _finished(s, kind):
    truth = {id: [line._replace(since=line.since - s.opened_at) for line in lines] for id, lines in s.truth.items()}
    return Fire(kind, s.judge.verdict, s.server, truth)


def _respond(s, company, after_s, then):
    def story():
        yield after_s
        yield from chain(work.arrive(s, company), then)

    s.direct(company, story())


def _open_the_board(s, receivers, mishaps):
    """An officer who starts late asks each company that is already there where it is, and since when."""
    s.open_the_board()
    equipment.set_down_receivers(s, receivers, mishaps)
    if s.officer.aides:
        s.start(s.officer.lose_the_link())
    s.start(_catch_up(s))
    watch = Watch(s)
    s.start(watch.keep())
    return watch


def _catch_up(s):
    for company in [company for company in s.companies if company.place != ground.ELSEWHERE]:
        s.officer.hear(messages.arrival(company), *s.latest_news_of(company))
        yield 6


def _fire(s, kind, receivers):
    random = s.random
    working, rit = _dispatch(s, kind)
    yield random.choice([0, random.uniform(0, s.officer.habits.latest_start_s)])
    watch = _open_the_board(s, receivers, mishaps=True)
    turns_at = s.t + random.uniform(150, 400)
    if random.random() < 0.1:
        s.start(equipment.the_standby_takes_over(s, s.own_random("standby"), after_s=random.uniform(60, 650)))
    small_events = []
    for happening, chance in happenings.AT_ANY_TIME.items():
        if random.random() < chance:
            story = happening(s, s.own_random(happening.__name__), working)
            small_events.append(s.start(_later(random.uniform(40, turns_at - s.t - 40), story)))
    yield turns_at - s.t
    yield lambda: not any(story.gi_frame for story in small_events)
    for happening, chance in happenings.ONE_AT_A_TIME.items():
        if random.random() < chance:
            story = s.start(happening(s, s.own_random(happening.__name__), working))
            cut_short_at = s.t + random.choice([random.uniform(20, 120), 1000])  # by the evacuation
            yield lambda story=story, at=cut_short_at: not story.gi_frame or s.t >= at
            if story.gi_frame:
                story.close()
                break
            yield random.uniform(40, 120)
    yield from evacuate(s, watch, working, rit)


def _dispatch(s, kind):
    """Gives the companies that will take turns in the hazard zone, and the RIT."""
    random = s.random
    working = [s.company("E1", 4, pump=True), s.company("L2", random.choice([3, 4]))]
    if kind == "farmhouse":
        working.append(s.company("E1", 3, agency="Oakvale"))
    elif random.random() < 0.7:
        working.append(s.company("E3", random.choice([3, 4])))
    for turn, company in enumerate(working):
        _respond(s, company, random.uniform(0, 40 * turn), work.take_turns(s, company))
    rit, chief = s.company("R9", 2), s.company("BC1", 1)
    _respond(s, rit, random.uniform(20, 100), work.go(s, rit, s.site.rit))
    _respond(s, chief, 0, work.go(s, chief, ground.COMMAND_POST))
    for number, post in enumerate(s.site.posts, 5):
        company = s.company(f"E{number}", 2)
        _respond(s, company, random.uniform(20, 100), work.go(s, company, post))
    for number in (7, 8) if kind == "farmhouse" else ():
        tanker = s.company(f"Tanker {number}", 2, agency="Millbrook")
        _respond(s, tanker, random.uniform(0, 100), work.shuttle_water(s, tanker))
    return working, rit


def _later(wait_s, story):
    yield wait_s
    yield from story


def _quiet_hour(s, receivers):
    working = [s.company(unit, 4, pump=unit in ("E1", "E2")) for unit in ("E1", "E2", "E3", "L4")]
    for turn, company in enumerate(working):
        turns = work.take_turns(s, company, work_s=(240, 480), rest_s=(620, 900), other_way=0.1)
        _respond(s, company, 0, _later(150 * turn, turns))
    medical = ground.REHAB._replace(task="Medical", rest=False)
    for unit, size, place in (("R9", 3, s.site.rit), ("M5", 2, medical), ("BC1", 1, ground.COMMAND_POST)):
        company = s.company(unit, size)
        _respond(s, company, 0, work.go(s, company, place))
    yield s.random.choice([0, s.random.uniform(0, s.officer.habits.latest_start_s)])
    _open_the_board(s, receivers, mishaps=False)
    while s.server.t < 3600:
        yield 30
        if ("par_due", None) in s.server.screen().alerts and s.server.t < 3300:
            s.officer.enter(called := Message("par"))
            yield lambda called=called: s.officer.has_entered(called)
            yield from happenings.finish_the_par(s, give_up_s=300)

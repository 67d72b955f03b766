"""The story of a fire that turns: the order, the trapped member, the rescue, and the end of the incident."""

from tests.fires import ground, messages, work
from tests.fires.messages import Message

NOTICED_ANYWAY_S = 240  # after this long, a company tells command of its lost member whatever the board shows
FINISH_WITHIN_S = 600
DEFENSIVE = {"mode": "Defensive", "defensive": True}


def evacuate(s, watch, working, rit):
    random = s.own_random("evacuation")
    s.officer.hear(Message("hazard", {"text": "The roof is sagging"}))
    yield random.uniform(3, 15)
    lost = (yield from _trap_someone(s, working, random)) if random.random() < 0.7 else []
    if random.random() < 0.5:
        s.officer.do("together", commands=[{"do": "order", "kind": "evacuation"}, {"do": "strategy", **DEFENSIVE}])
    else:
        s.officer.do("order", kind="evacuation")
    muster = random.choice([ground.FRONT_YARD, ground.RIGS, ground.REHAB])
    for company in s.companies:
        if company.place.zone != "away":
            s.direct(company, work.fall_back(s, company, muster))
    s.start(_sound_the_order(s, muster, working[0], random))
    hurry = s.start(_hurry(s, random))
    if lost:
        yield from _rescue(s, watch, rit, lost, random)
    yield lambda: all(not member.place.is_in and member.has_arrived(s.t) for c in working for member in c.members)
    if random.random() < 0.35:
        yield random.uniform(10, 60)
        yield from _go_back_in(s, random.choice(working), random)
    yield from _wind_down(s, watch, hurry)


def _trap_someone(s, working, random):
    def at_work(company):
        return [member for member in company.crew if member.place.zone == "hazard" and member.has_arrived(s.t)]

    give_up_at = s.t + 200
    yield lambda: any(map(at_work, working)) or s.t >= give_up_at
    crews = [crew for crew in map(at_work, working) if crew]
    if not crews:
        return []
    crew = random.choice(crews)
    lost = crew if random.random() < 0.15 else [random.choice(crew)]  # a whole crew cut off has nobody to count it
    for member in lost:
        member.trapped = True
    return lost


def _sound_the_order(s, muster, horn, random):
    s.officer.hear(Message("choose_horn", {}, horn), Message("signal", {"signal": "horn"}))
    yield random.uniform(2, 10)
    for checklist in s.server.screen().board["checklists"][:1]:
        s.officer.hear(Message("tick", {"step": checklist["steps"][0]["step"]}))
    s.officer.hear(Message("muster", {"place": muster.name}))


def _hurry(s, random):
    """An officer who wants it over with, and whom only the rules hold back."""
    wants_to_close = random.random() < 0.3
    while True:
        yield random.uniform(3, 10)
        screen = s.server.screen()
        if not screen.evacuating:  # the order was lost with the server
            s.officer.do("order", kind="evacuation")
        elif screen.par_is_open:
            s.officer.do("complete")
        elif wants_to_close:
            s.officer.do("close")


def _rescue(s, watch, rit, lost, random):
    """Nobody looks for the trapped member until the board has flagged them."""
    noticed_at = s.t + NOTICED_ANYWAY_S
    yield lambda: watch.maydays or s.t >= noticed_at
    yield random.uniform(10, 30)  # calling them by radio
    watch.maydays[:] = lost
    where = lost[0].place
    for member in lost:
        yield from _declare(s, member, random)
    if random.random() < 0.15:
        s.officer.enter(Message("close_par", {"reason": "A member is missing"}))
    yield lambda: all(member.has_arrived(s.t) for member in rit.crew)
    for member in rit.crew:
        member.rescuer = True
    if random.random() < 0.15:  # the first try is driven back
        yield from _send_the_rit(s, rit, lost[0], random)
        s.officer.hear(Message("recall_rit", {}, rit))
        yield from work.fall_back(s, rit, ground.FRONT_YARD)
    yield from _send_the_rit(s, rit, lost[0], random)
    yield random.uniform(20, 60)
    last = rit.crew[-1:] if random.random() < 0.3 else []  # picks up the tools
    for member in lost:
        member.trapped = False
    yield s.send([*lost, *(member for member in rit.crew if member not in last)], ground.FRONT_YARD, random)
    for member in lost:
        s.officer.enter(
            messages.by_name("resolve_mayday", member, "out", outcome=f"Rescued from {where.name}", out=True)
        )
    if last:
        yield 20
        yield s.send(last, ground.FRONT_YARD, random)
    s.officer.hear(*messages.head_counts(rit, s.t))
    hurt = lost[-1]
    if hurt is not hurt.company.members[0] and random.random() < 0.5:
        hurt.company.members.remove(hurt)
        hurt.left_by = "transport"
        s.officer.hear(messages.departure(hurt))
        s.drive([hurt], ground.ELSEWHERE, random)


def _declare(s, member, random):
    screen = s.server.screen()
    if member.id not in screen.rows:
        s.officer.enter(messages.joining(member, on_board=False))
    s.officer.enter(call := messages.by_name("mayday", member, raises="unaccounted"))
    if random.random() < 0.5:
        where = {"mayday": member.id, "division": member.place.name}
        s.officer.hear(Message("update_mayday", where, about=[member], says="in"))
    yield lambda: s.officer.has_entered(call)
    if random.random() < 0.2:  # a garbled second call, which turns out to be the same one
        s.officer.do("mayday")
        for mayday in s.server.screen().board["maydays"]:
            if mayday["member"] is None:
                s.officer.do("resolve_mayday", member=mayday["id"], outcome="Repeat", false_alarm=True)


def _send_the_rit(s, rit, lost, random):
    s.direct(rit, work.hold(s, rit))
    has_arrived = s.send(rit.crew, lost.place, random, after_s=5)
    s.officer.hear(messages.deployment(rit, rit.crew, lost))
    yield has_arrived
    if random.random() < 0.5:
        s.officer.hear(*messages.head_counts(rit, s.t))


def _go_back_in(s, company, random):
    """For a civilian, if command sends them; or for a tool, if one of them slips away unsent."""
    company.story.close()
    if random.random() < 0.5:
        yield from work.go(s, company, ground.GROUND_FLOOR, raises="reentry")
    else:
        yield s.send(company.crew[-1:], ground.GROUND_FLOOR, random)
    yield random.uniform(20, 60)
    yield s.send(company.crew, ground.FRONT_YARD, random)
    s.officer.hear(*messages.head_counts(company, s.t))


def _wind_down(s, watch, hurry):
    """Everyone is out. The officer finishes the PAR, ends the order, counts each company home, and closes."""
    give_up_at = s.t + FINISH_WITHIN_S
    yield lambda: not s.server.screen().par_is_open or s.t >= give_up_at
    hurry.close()
    refusal = s.officer.do("complete") if s.server.screen().par_is_open else None
    if not refusal:
        s.officer.do("allow_reentry", **DEFENSIVE)
        for company in s.companies:
            if not company.members[0].left_by:
                s.direct(company, work.go_home(s, company))
        watch.is_clearing_up = True
        yield 45
        while (refusal := s.officer.do("close")) and s.t < give_up_at:
            yield 10
    if refusal:
        s.judge.fault("stuck", "the incident", refusal)

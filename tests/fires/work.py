"""Stories of one company at a simulated fire: arriving, working, resting, and coming out."""

from tests.fires import ground, messages
from tests.fires.messages import Message

LEFT_ON_THE_RIG = 0.08


def arrive(s, company):
    random = company.random
    announced = random.random() < 0.3
    if announced:
        s.officer.hear(messages.arrival(company, zone="away"))
    yield s.drive(company.members, ground.RIGS, random)
    for tag in (tag for member in company.members for tag in member.tags):
        if random.random() < LEFT_ON_THE_RIG:
            tag.drop(tag.feet(s.t))
    if announced:
        s.officer.hear(messages.assignment(company, company.members, ground.RIGS))
    else:
        s.officer.hear(messages.arrival(company))
    if company.pump_operator:
        s.officer.hear(Message("pump", {}, company))
        s.send([company.pump_operator], ground.PUMP, random)


def go(s, company, place, raises=None, other_way=0.3):
    """A crew that is sent in is entered as it sets out. One that comes out is counted when it has arrived."""
    random, crew = company.random, company.crew
    is_coming_out = company.place.is_in and not place.is_in
    masking_up_s = random.choice([2, 5, 20, 45]) if place.is_in and not company.place.is_in else 0
    has_arrived = s.send(crew, place, random, masking_up_s, other_way)
    if not is_coming_out or random.random() < 0.3:
        s.officer.hear(messages.assignment(company, crew, place, raises))
    yield has_arrived
    if is_coming_out:
        s.officer.hear(messages.assignment(company, crew, place, count=len(crew)))


def take_turns(s, company, work_s=(60, 300), rest_s=(30, 200), other_way=0.3):
    random = company.random
    while True:
        yield from go(s, company, random.choice(s.site.work))
        yield random.uniform(*work_s) / 2
        if random.random() < 0.3:
            used_psi = 3 * (s.t - company.crew[0].set_out_at)
            s.officer.hear(messages.about_the_crew("air", company, pressure_psi=max(4500 - used_psi, 1600)))
        if random.random() < 0.2:
            s.officer.hear(messages.about_the_crew("heard_from", company, conditions=["Heavy smoke"]))
        if random.random() < 0.25:
            yield from go(s, company, random.choice(s.site.work))
        yield random.uniform(*work_s) / 2
        yield from go(s, company, s.site.rehab, other_way=other_way)
        if random.random() < 0.6:
            s.officer.hear(messages.about_the_crew("cylinder", company))
        yield random.uniform(*rest_s)


def shuttle_water(s, company):
    random = company.random
    while True:
        for place in (ground.DUMP_SITE, ground.FILL_SITE):
            s.officer.hear(messages.assignment(company, company.crew, place))
            yield s.drive(company.crew, place, random)
            yield random.uniform(60, 200)


def hold(s, company):
    """Finishes its walk, and stays there."""
    yield lambda: all(member.has_arrived(s.t) for member in company.crew)
    if not company.place.is_in:
        s.officer.hear(*s.latest_news_of(company))


def fall_back(s, company, place):
    """Under an order: goes to the place, and gives its count without being asked."""
    random, crew = company.random, company.crew
    if not crew:
        return
    was_in = any(member.is_in() for member in crew)
    if company.place.is_in:
        has_arrived = s.send(crew, place, random, after_s=random.uniform(2, 20) * was_in)
        if was_in and random.random() < 0.3:
            s.officer.hear(*(said for said in messages.head_counts(company, s.t) if said.says == "in"))
        yield has_arrived
    yield lambda: all(member.has_arrived(s.t) for member in crew)
    if was_in and not place.is_in and random.random() < 0.2:
        s.officer.hear(Message("unit_outside", {}, company))
    yield random.uniform(3, 20)
    if len(company.crew) < len(company.members) - bool(company.pump_operator) and random.random() < 0.15:
        s.officer.hear(_careless_count(company))
    elif company.place.zone != "away":
        s.officer.hear(*messages.head_counts(company, s.t))


def _careless_count(company):
    """The one untrue message: a company that has lost a member says that it has everyone."""
    present = [member for member in company.members if not member.trapped]
    fields = {"count": len(company.members), "zone": "outside"}
    return Message("report", fields, company, present, "out")


def go_home(s, company):
    if company.place.is_in:
        yield from go(s, company, ground.RIGS)
    yield s.send(company.members, ground.RIGS, company.random)
    for member in company.members:
        member.left_by = "release"
    s.officer.hear(messages.release(company))
    yield s.drive(company.members, ground.ELSEWHERE, company.random)

"""Things that happen at some fires before anything goes badly wrong. Each is a story of the stage and a Random."""

from tests.fires import ground, messages, work
from tests.fires.messages import Message
from tests.fires.people import Firefighter

GIVE_UP_S = 200


def _settled(s, companies, is_in=None):
    """Those that are on scene and standing still, in the building or out of it if that is given."""
    return [
        company
        for company in companies
        if all(member.has_arrived(s.t) and member.place.zone != "away" for member in company.members)
        and is_in in (None, company.place.is_in)
    ]


def a_member_changes_company(s, random, working):
    givers = [company for company in _settled(s, working) if len(company.crew) > 2]
    takers = _settled(s, working)
    if not givers or len(takers) < 2:
        return
    giver = random.choice(givers)
    taker = random.choice([company for company in takers if company is not giver])
    member = giver.crew[-1]
    if member.place.is_in and not taker.place.is_in:
        return
    giver.members.remove(member)
    yield from _join(s, member, taker, random, on_board=True)


def a_volunteer_turns_up(s, random, working):
    if companies := _settled(s, working):
        company = random.choice(companies)
        member = s.firefighter(company, "firefighter", tagged_share=0.5)
        company.members.remove(member)
        member.company = None
        yield s.drive([member], ground.RIGS, random)
        yield from _join(s, member, company, random, on_board=False)
        s.officer.hear(messages.by_name("qualify", member, qualification="interior"))


def _join(s, member, company, random, on_board):
    place = company.place
    member.company = company
    company.members.insert(len(company.crew), member)
    has_arrived = s.send([member], place, random)
    s.officer.hear(messages.joining(member, on_board))
    yield has_arrived


def a_member_goes_home(s, random, working):
    if companies := [company for company in _settled(s, working, is_in=False) if len(company.crew) > 2]:
        member = random.choice(companies).crew[-1]
        member.company.members.remove(member)
        member.left_by = "release"
        s.officer.hear(messages.departure(member))
        yield s.send([member], ground.ELSEWHERE, random)


def a_company_is_released(s, random, working):
    if len(working) > 2 and (companies := _settled(s, working)):
        company = random.choice(companies)
        working.remove(company)
        s.direct(company, work.go_home(s, company))
    yield 0


def a_member_falls_behind(s, random, working):
    """The others come out and are sent somewhere else. The whole company's card is tapped, and the member turns up."""
    if not (companies := [company for company in _settled(s, working) if company.place in ground.HOUSE.work]):
        return
    company = random.choice(companies)
    company.story.close()
    member, was = company.crew[-1], company.place
    member.trapped = True
    yield s.send(company.crew, ground.FRONT_YARD, random)
    came_out = messages.assignment(company, company.crew, ground.FRONT_YARD, count=len(company.crew))
    came_out.part = True
    s.officer.hear(came_out)
    yield random.uniform(20, 60)
    yield from work.go(s, company, random.choice([place for place in s.site.work if place != was]))
    member.trapped = False
    yield s.send([member], company.place, random)
    s.officer.hear(*messages.head_counts(company, s.t))
    s.direct(company, work.take_turns(s, company))


def a_tag_is_dropped_inside(s, random, working):
    tags = [tag for company in _settled(s, working, is_in=True) for member in company.crew for tag in member.tags]
    if tags:
        tag = random.choice(tags)
        tag.drop(tag.feet(s.t))
    yield 0


def a_stranger_goes_in(s, random, working):
    stranger = Firefighter(None, "firefighter", None, ground.RIGS.spot)
    stranger.id = s.give_a_tag(stranger).id
    s.people[stranger.id] = stranger
    yield s.send([stranger], ground.GROUND_FLOOR, random)
    yield random.uniform(5, 30)
    yield s.send([stranger], ground.RIGS, random, other_way=0)


def a_mayday_is_a_false_alarm(s, random, working):
    if companies := _settled(s, working, is_in=True):
        member = random.choice(random.choice(companies).crew)
        s.officer.enter(messages.by_name("mayday", member, raises="unaccounted"))
        yield random.uniform(10, 30)
        s.officer.enter(messages.by_name("resolve_mayday", member, outcome="False alarm", false_alarm=True))


def a_member_is_missed_and_found(s, random, working):
    """Someone has stepped away from the company outside, and nobody saw where."""
    if companies := _settled(s, working, is_in=False):
        member = random.choice(random.choice(companies).crew)
        s.officer.enter(messages.by_name("missing", member, raises="unaccounted"))
        yield random.uniform(5, 20)
        if member.is_out(s.t):
            s.officer.enter(messages.by_name("check_in", member, "out"))


def command_keeps_its_books(s, random, working):
    chief = next(member for member in s.people.values() if member.role == "chief")
    lines = [
        Message("first_arrival", {"ago_s": s.t}),
        Message("appoint", {"post": "safety", "member": chief.id}),
        Message("heard_from", {"needs": ["A second ladder"]}),
        Message("time_of_call", {"ago_s": s.t + 240}),
        Message("benchmark", {"name": "water_on_fire"}),
        Message("benchmark", {"name": "primary_search"}),
        Message("transfer_command", {"to": "Battalion 1", "member": chief.id}),
        Message("strategy", {"mode": "Offensive", "defensive": False}),
        Message("declare_rescue", {"on": True}),
        Message("note", {"text": "Second alarm struck"}),
    ]
    for line in random.sample(lines, 5):
        s.officer.hear(line)
        yield random.uniform(5, 20)
    s.officer.hear(*(Message("meet_need", {"need": need["id"]}) for need in s.server.screen().board["needs"]))


def a_routine_par_is_called(s, random, working):
    s.officer.enter(Message("par"))
    yield random.uniform(20, 45)
    if companies := _settled(s, working, is_in=True):
        yield from _a_supervisor_answers(s, random.choice(companies))
    yield from finish_the_par(s, GIVE_UP_S)


def _a_supervisor_answers(s, company):
    place = company.place
    there = [member for member in s.people.values() if member.place == place and member.company]
    s.officer.hear(messages.by_name("supervise", company.crew[0], division=place.name))
    if all(member.has_arrived(s.t) for member in there):
        s.officer.hear(Message("division_report", {"division": place.name, "zone": place.zone, "count": len(there)}))
    yield 0


def a_division_is_withdrawn(s, random, working):
    companies = [company for company in _settled(s, working) if company.place in s.site.work]
    if not companies:
        return
    division = random.choice(companies).place
    leave = division == s.site.refuge or division.storey == s.site.building.storeys or random.random() < 0.4
    to = ground.FRONT_YARD if leave else s.site.refuge
    if s.officer.do("order", kind="withdrawal", divisions=[division.name], report_to=to.name, leave=leave):
        return
    on_scene = [company for company in working if company.place.zone != "away"]
    withdrawn = [company for company in on_scene if company.place == division]
    s.judge.ordered_out = [member for company in withdrawn for member in company.crew if leave]
    for company in on_scene:  # the others hold where they are
        s.direct(company, work.fall_back(s, company, to) if company in withdrawn else work.hold(s, company))
    yield from finish_the_par(s, GIVE_UP_S)
    others = [company for company in _settled(s, on_scene) if company not in withdrawn]
    if others and random.random() < 0.4:  # by someone who did not hear the order
        company = random.choice(others)
        s.direct(company, work.go(s, company, division, raises="reentry"))
        yield 45
    s.judge.ordered_out = []
    s.officer.enter(reentry := Message("allow_reentry"))
    yield lambda: s.officer.has_entered(reentry)
    for company in on_scene:
        s.direct(company, work.take_turns(s, company))


def finish_the_par(s, give_up_s):
    give_up_at = s.t + give_up_s
    while s.server.screen().par_is_open:
        if s.t >= give_up_at:
            s.officer.do("close_par", reason="The radio is needed")
        elif s.server.screen().board["par"]["state"] == "filled":
            s.officer.do("complete")
        yield 5


AT_ANY_TIME = {  # each with its chance
    a_member_changes_company: 0.5,
    a_volunteer_turns_up: 0.3,
    a_member_goes_home: 0.3,
    a_company_is_released: 0.3,
    a_member_falls_behind: 0.2,
    a_tag_is_dropped_inside: 0.25,
    a_stranger_goes_in: 0.15,
    a_mayday_is_a_false_alarm: 0.2,
    a_member_is_missed_and_found: 0.3,
    command_keeps_its_books: 0.7,
}
ONE_AT_A_TIME = {a_routine_par_is_called: 0.25, a_division_is_withdrawn: 0.4}

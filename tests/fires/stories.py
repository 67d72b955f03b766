"""What happens at a simulated fire. Its officer is sometimes slow, and enters only what crews have truly said."""

from dataclasses import dataclass

from tests.fires import ground
from tests.fires.stage import Stage

TASKS = {"Division 1": "Search", "Division 2": "Fire attack", "Roof": "Ventilation"}


@dataclass(eq=False)
class Company:
    unit: str
    members: list
    division: str | None = None  # where it is at work
    way: str = "front"
    busy: bool = False

    @property
    def crew(self):
        """A driver stays at the pump."""
        return [member for member in self.members if member.role != "driver"]

    @property
    def able(self):
        return [member for member in self.crew if not member.trapped]


def ids(members):
    return [member.id for member in members]


def arrive(s, unit, size, driver=False):
    return Company(unit, s.company(unit, size, s.random.choice([1, 1, 0.6, 0]), driver))


def go_in(s, company, division, enter=None):
    def entered(refusal):
        for member in company.crew:
            member.sent |= refusal is None

    company.division = division
    ways = ["roof ladder"] if division == "Roof" else ["front", "front", *ground.DOORS]
    company.way = s.random.choice(ways + ["window"] * (division == "Division 2"))
    fields = enter or {"do": "assign", "division": division, "task": TASKS[division]}
    is_entered = s.tap(unit=company.unit, then=entered, **fields)
    yield s.random.choice([2, 5, 20, 45])  # masking up
    s.walk(company.able, ground.FRONT_YARD, *ground.way_in(company.way, division))
    for member in company.able:
        member.body.go(ground.work_spot(division, s.random))
    yield lambda: is_entered() and all(member.body.free_at <= s.t for member in company.able)


def come_out(s, company, to, members=None, other_way=0.3):
    way, division = company.way, company.division
    if division != "Roof" and s.random.random() < other_way:
        way = s.random.choice([*ground.DOORS, *["window"] * (division == "Division 2")])
    company.division = None
    yield s.walk(members or company.able, *ground.way_in(way, division)[::-1], ground.FRONT_YARD, to, gather=True)


def go_to_rehab(s, company, other_way):
    rehab = {"unit": company.unit, "division": "Rehab", "task": "Rehab", "members": ids(company.crew)}
    yield from come_out(s, company, ground.REHAB, other_way=other_way)
    yield s.tap("assign", count=len(company.able), **rehab)
    yield from settle_disagreements(s, company.able)


def settle_disagreements(s, present):
    """The board asks about someone whom the officer can see."""
    for attempt in ("confirm", "tag_lost"):
        yield 5
        alerts = {(alert["kind"], alert["subject"]) for alert in s.board()["alerts"]}
        rows = {row["id"]: row for row in s.board()["members"]}
        for member in present:
            if attempt == "confirm" and (
                ("conflict", member.id) in alerts or rows[member.id]["status"] == "unaccounted"
            ):
                yield s.tap("confirm", member=member.id)
            elif attempt == "tag_lost" and ("conflict", member.id) in alerts:
                yield s.tap("tag_lost", member=member.id, tag=member.tag)
            elif attempt == "tag_lost" and rows[member.id]["place"] in ("inside", "door"):
                yield s.tap("place", member=member.id, place="outside")


def set_down_receivers(s, mishaps):
    s.place(*[id for id in ("post", "rehab") if s.random.random() < 0.8])
    for post, chance in (("Side A", 0.85), ("Side C", 0.4)):
        if s.random.random() < chance:
            s.start(_portal(s, post, mishaps))


def _portal(s, post, mishaps):
    both = f"{post} inside", f"{post} outside"
    yield s.random.choice([0, s.random.uniform(30, 300)])
    s.place(*both)
    yield s.random.uniform(60, 500)
    mishap = s.random.choice(["deaf", "link", "taken", None, None, None]) if mishaps else None
    if mishap == "deaf":
        s.deaf.add(s.random.choice(both))
    elif mishap == "taken":
        s.take_away(*both)
    elif mishap == "link":
        s.backlog |= {id: [] for id in both}
        yield s.random.uniform(20, 120)
        for id in both:
            s.deliver(id, s.backlog.pop(id))


def work_until_ordered_out(s, company, state):
    yield s.random.uniform(0, 150)
    while not state["order"]:
        company.busy = True
        yield from go_in(s, company, s.random.choice(list(TASKS)))
        company.busy, done_at = False, s.t + s.random.uniform(60, 400)
        yield lambda done_at=done_at: state["order"] or s.t >= done_at
        if state["order"]:
            return
        company.busy = True
        if company.division != "Roof" and s.random.random() < 0.25:  # from indoors to the roof, by the door
            is_entered = s.tap("assign", unit=company.unit, division="Roof", task=TASKS["Roof"])
            yield from come_out(s, company, ground.FRONT_YARD)
            yield s.walk(company.able, *ground.way_in("roof ladder", "Roof"), ground.work_spot("Roof", s.random))
            yield is_entered
            company.division, company.way, company.busy, done_at = "Roof", "roof ladder", False, s.t + 120
            yield lambda done_at=done_at: state["order"] or s.t >= done_at
            if state["order"]:
                return
            company.busy = True
        yield from go_to_rehab(s, company, other_way=0.3)
        company.busy, done_at = False, s.t + s.random.uniform(30, 300)
        yield lambda done_at=done_at: state["order"] or s.t >= done_at


def answer(s, company):
    """Comes out if it is in, and is counted as it stands."""
    yield lambda: not company.busy
    company.busy = True
    if company.division:
        yield s.random.uniform(2, 30)
        if s.random.random() < 0.3:
            said = s.random.choice([{"status": "Still leaving"}, {"position": company.division}])
            s.tap("report", unit=company.unit, count=len(company.crew), members=ids(company.crew), **said)
        if company.able:
            yield from come_out(s, company, s.random.choice([ground.FRONT_YARD, ground.RIGS, ground.REHAB]))
    present = [member for member in company.members if not member.trapped]
    position = s.random.choice([{}, {"position": "Side A"}])
    yield s.tap("report", unit=company.unit, count=len(present), **position)
    if len(present) < len(company.members):
        if s.random.random() < 0.3:
            s.tap("assign", unit=company.unit, division="Rehab", task="Rehab")
        for member in present:
            yield s.tap("confirm", member=member.id)
    yield from settle_disagreements(s, present)
    company.busy = False


def rescue(s, rit, lost, division):
    yield s.tap("mayday", member=lost.id)
    if s.random.random() < 0.2:  # a garbled second call, which turns out to be the same one
        yield s.tap("mayday")
        yield s.tap("resolve_mayday", member="mayday-2", outcome="Repeat of another call")
    for member in rit.crew:
        member.rescuer = True
    yield from go_in(s, rit, division, {"do": "deploy_rit", "mayday": lost.id})
    if s.random.random() < 0.5:
        s.tap("report", unit=rit.unit, count=len(rit.crew))
    yield s.random.uniform(20, 90)
    last = rit.crew[-1:] if s.random.random() < 0.3 else []  # picks up the tools
    yield from come_out(s, rit, ground.FRONT_YARD, [lost, *(member for member in rit.crew if member not in last)])
    lost.trapped = False
    yield s.tap("resolve_mayday", member=lost.id, outcome="Rescued")
    if last:
        rit.division = division
        yield 20
        yield from come_out(s, rit, ground.FRONT_YARD, last)
    yield from answer(s, rit)
    yield from settle_disagreements(s, [lost])


def try_to_finish(s, state):
    """An officer in a hurry, whom only the rules hold back."""
    while not state["done"]:
        yield s.random.uniform(3, 10)
        if not state["done"] and not s.do("complete"):
            s.do("close")
            state["done"] = True


def bad_fire(s):
    """Crews go in and out until the building turns, and everyone is ordered out."""
    state = {"order": False, "done": False}
    set_down_receivers(s, mishaps=True)
    companies = [
        arrive(s, f"E{n}", s.random.choice([3, 4]), driver=n == 1) for n in range(1, s.random.choice([3, 4, 5]))
    ]
    rit = arrive(s, "R9", 2)
    s.tap("assign", unit="R9", division="Side A", task="RIT", rescue=True)
    for company in companies:
        s.start(work_until_ordered_out(s, company, state))
    yield s.random.uniform(150, 450)
    state["order"] = True
    yield lambda: not any(company.busy for company in companies) or s.random.random() < 0.05
    yield s.tap("order", kind="evacuation")
    s.ordered_out = list(s.people.values())
    at_work = [(m, c.division) for c in companies if c.division and not c.busy for m in c.crew]
    lost, division = s.random.choice(at_work) if at_work and s.random.random() < 0.6 else (None, None)
    if lost:
        lost.trapped = True
    elif at_work and s.random.random() < 0.4:
        member = s.random.choice(at_work)[0]
        s.tap("mayday", member=member.id)
        s.tap("resolve_mayday", member=member.id, outcome="False alarm")
    s.start(try_to_finish(s, state))
    answered = []
    for company in (*companies, rit):
        s.start(_then(answer(s, company), lambda company=company: answered.append(company)))
    yield lambda: len(answered) > len(companies) or state["done"]
    if lost and not state["done"]:
        yield from rescue(s, rit, lost, division)
    if not state["done"] and s.random.random() < 0.3:  # command sends a crew back for a civilian
        yield from go_in(s, companies[-1], "Division 1")
        yield from answer(s, companies[-1])
    while not state["done"]:
        yield from settle_disagreements(s, s.people.values())
        if not any(alert["kind"] == "gap" for alert in s.board()["alerts"]):
            break
        s.do("acknowledge", notice="gap")  # and calls the roll again
        for company in (*companies, rit):
            yield from answer(s, company)
    if not state["done"] and (refusal := s.do("complete")):
        s.verdict.refused.append(f"at {s.t:.0f} s: {refusal}")
    state["done"] = True


def _then(story, finish):
    yield from story
    finish()


def quiet_hour(s):
    """Twenty-two members, of whom crews take turns at work and in rehab. Nothing goes wrong."""
    set_down_receivers(s, mishaps=False)
    companies = [arrive(s, unit, 4, driver=unit in ("E1", "E2")) for unit in ("E1", "E2", "E3", "L4")]
    standing_by = [arrive(s, "R9", 3), arrive(s, "M5", 2), arrive(s, "BC1", 1)]
    for company, task in zip(standing_by, ("RIT", "Medical", "Command"), strict=True):
        s.tap("assign", unit=company.unit, division="Side A", task=task, rescue=task == "RIT")

    def take_turns(company, first_s):
        yield first_s
        while True:
            yield from go_in(s, company, s.random.choice(list(TASKS)))
            yield s.random.uniform(240, 480)
            yield from go_to_rehab(s, company, other_way=0.1)
            yield s.random.uniform(620, 900)

    for turn, company in enumerate(companies):
        s.start(take_turns(company, 10 + 150 * turn))
    while s.t < 3500:
        yield 30
        if any(alert["kind"] == "par_due" for alert in s.board()["alerts"]):
            yield s.tap("par")
            for company in (*companies, *standing_by):
                yield 8
                yield s.tap("report", unit=company.unit, count=len(company.members))
            yield s.tap("complete", then=lambda refusal: refusal and s.verdict.refused.append(refusal))
    yield 3600 - s.t


def play_bad_fire(seed, radio=ground.ClearRadio):
    stage = Stage(f"fire {seed}", radio)
    return stage.run(bad_fire(stage))


def play_quiet_hour(seed, radio=ground.ClearRadio):
    stage = Stage(f"hour {seed}", radio)
    verdict = stage.run(quiet_hour(stage), look_every_s=5)
    del verdict.alerts["par_due"]  # it is, every twenty minutes
    return verdict

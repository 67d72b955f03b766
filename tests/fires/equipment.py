"""Stories of the equipment at a simulated fire: receivers that are set down and fail, and a server that dies."""

from tests.fires.radio import KITS, PORTALS, RECEIVERS

MIXED = ["none"] * 3 + ["post", "rehab"] + ["portal"] * 3 + ["all"] * 2


def set_down_receivers(s, kit, mishaps):
    """`kit` is one of KITS, or "mixed" for a draw among them."""
    random = s.own_random("receivers")
    for post in KITS[random.choice(MIXED) if kit == "mixed" else kit]:
        if post in PORTALS:
            s.start(_portal(s, post, s.own_random(post), mishaps))
        else:
            _set_down(s, post)


def _set_down(s, id):
    role, post, _ = RECEIVERS[id]
    s.officer.do("receiver", id=id, role=role, post=post, calibration=s.radio.set_down(id))


def _portal(s, post, random, mishaps):
    both = f"{post} inside", f"{post} outside"
    yield random.choice([0, random.uniform(30, 200)])
    for id in both:
        _set_down(s, id)
    yield random.uniform(60, 700)
    mishap = random.choice(["deaf", "link", "taken", None, None, None]) if mishaps else None
    if mishap == "deaf":
        s.deaf.add(random.choice(both))
    elif mishap == "taken":
        for id in both:
            s.radio.remove_receiver(id)
            s.officer.do("remove_receiver", id=id)
    elif mishap == "link":
        s.backlog |= {id: [] for id in both}
        yield random.uniform(20, 120)
        for id in both:
            s.upload(id, s.backlog.pop(id))


def the_standby_takes_over(s, random, after_s):
    """It lacks the last few seconds. Taps that the aide made on the old server's board may still be on their way."""
    yield after_s
    s.judge.lost_after(s.server.take_over(lost_s=random.choice([0, 5, 20])))

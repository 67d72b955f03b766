"""Rule 11: when a stint in the hazard zone begins and ends, and the place that follows."""

from accountability.core import clocks
from accountability.core.commands import Place
from accountability.core.events import TagPlaced
from accountability.core.facts import NOT_OUT, Basis, Facts, Fix, Stint, TagState, is_badge
from policies.places import INDOORS
from policies.schema import Policy

SILENT_S = 60  # since being sent: less is the walk to the door
LAPSE_S = 10  # without a loud reading; the tracker repeats itself every two seconds


def begin(f: Facts, at: float, rests_on: Basis, policy: Policy) -> None:
    """For someone who is in already, this is a move."""
    under_way = f.stint
    if under_way:
        _amend(f, ended_at=at, ended_by=rests_on)
    sent = under_way.sent if under_way and rests_on != "assignment" else f.sent_in
    f.stints += (Stint(sent, at, rests_on, rescue=bool(under_way and under_way.rescue)),)
    f.sighting = None
    clocks.leave_rehab(f, at, policy)


def license(f: Facts, rescue: bool) -> None:
    if f.stint:
        _amend(f, rescue=rescue)


def move(f: Facts, to: str | None) -> None:
    if f.stint and to and not f.astray:
        _amend(f, moved_to=to)


def follow_assignment(f: Facts, at: float, policy: Policy) -> None:
    """A crew that is moved is where it was sent. A member who is owed stays where they were last known to be."""
    stint, sent = f.stint, f.sent_in
    if stint and sent and (stint.sent is None or (stint.sent.at != sent.at and not f.owed)):
        begin(f, at, "assignment", policy)


def say(f: Facts, place: Place, at: float, how: str) -> None:
    """A person's word stands over every tag that disagrees, until that tag is heard again."""
    f.word = Fix(place, at, how)
    for tag, state in f.tags.items():
        if state.fix.place in NOT_OUT and place not in (state.fix.place, "inside"):
            stepped_out = state.fix.place == "door" and place == "outside"
            f.tags[tag] = state._replace(overruled=True, side="outside" if stepped_out else state.side)
    if place == "outside" and f.stints:
        _amend(f, lapses=False, **({"ended_at": at, "ended_by": "word"} if f.stint else {}))


def hear(f: Facts, heard: TagPlaced, policy: Policy) -> bool:
    """Take in a tag's place. False if it says nothing of the member."""
    before, stint = f.tags.get(heard.tag), f.stint
    if heard.place == "outside" and heard.grade == "middling" and _is_in(before):
        return False  # a window or a roof
    state = f.tags[heard.tag] = _moved(before, heard)
    if state.doubt != (doubt := heard.grade == "doubt" and state.side == "outside"):
        state = f.tags[heard.tag] = state._replace(doubt=doubt)
    came_out = heard.place == "outside" and _comes_out(f, before, heard)
    if came_out:
        passed = heard.via == "portal" and (heard.grade == "passage" or _is_in(before))
        state = f.tags[heard.tag] = state._replace(came_out_at=heard.at, came_out_by=heard.post if passed else None)
    if heard.tag in f.lost:
        return False  # followed all the same, in case that is undone
    if heard.place != "outside" or heard.grade == "middling":
        return True
    # Whoever has been sent in since the order may be crossing the yard on the way there.
    called_out = f.must_leave and not (f.sent_in and f.sent_in.at > max(order.at for order in f.ordered_out))
    firm = heard.grade == "passage" or (is_badge(heard.tag) and _is_in(before)) or called_out
    firm |= bool(f.ordered_out) and _is_in(before)
    if stint is None:
        if firm and f.stints:
            _amend(f, lapses=False)
    elif came_out and _is_on_the_way_there(f, heard.at, policy):
        f.flags.pop("left_behind", None)
        begin(f, heard.at, "assignment", policy)
    elif state.came_out_at is not None and state.came_out_at > _sent_at(f) and not f.tags_not_out:
        _amend(f, ended_at=heard.at, ended_by="tag", lapses=not firm)
        f.tags |= {tag: other._replace(overruled=True) for tag, other in f.tags.items() if is_badge(tag)}
    return True


def speaks_for_member(f: Facts, heard: TagPlaced) -> bool:
    """Whether a tag that is heard outside can make its owner `seen`."""
    if not f.stints:
        return True
    last, state = f.stints[-1], f.tags[heard.tag]
    if last.ended_by == "word" and state.fix.at <= (last.ended_at or 0) and (state.came_out_at or -1) < last.began_at:
        return False  # it lay outside all the while
    just_out = last.ended_at is not None and last.ended_at >= f.scene.evidence_from
    return heard.grade != "middling" or just_out or not f.sent_in


def may_lapse(f: Facts) -> bool:
    return bool(f.stints and f.stints[-1].lapses and f.sent_in and f.role)


def reopen(f: Facts) -> None:
    """What ended the last stint has been taken back."""
    _amend(f, ended_at=None, ended_by=None, lapses=False)
    f.sighting = f.rest_since = None


def lose(f: Facts, tag: str, at: float) -> None:
    if (state := f.tags_not_out.get(tag)) and "conflict" not in f.flags:
        f.word = Fix(state.fix.place, at, "tag lost")  # losing the tag brings nobody out
    f.lost |= {tag}
    f.sighting = None


def settle(f: Facts, at: float) -> None:
    """The least safe of the places that still stand is the member's. It keeps its time until it changes."""
    if (place := latest_fix(f).place) != f.place:
        f.place, f.placed_at = place, at


def latest_fix(f: Facts) -> Fix:
    """The member's place, with the time of the evidence for it."""
    stint, word = f.stint, f.word
    not_out = [state.fix for state in f.tags_not_out.values()]
    if inside := [fix for fix in not_out if fix.place == "inside"]:
        return max(inside, key=_time)
    if stint is None:
        tags = (state.fix for tag, state in f.tags.items() if state.fix.place == "outside" and tag not in f.lost)
        said = [word] if word and (word.place != "inside" or not f.stints) else []
        out = [Fix("outside", last.ended_at or 0, "came out") for last in f.stints[-1:]]
        return max(not_out or [*tags, *said, *out] or [Fix("unknown", 0, "")], key=_time)
    since = [fix for fix in (*not_out, word) if fix and fix.place != "outside" and fix.at >= stint.began_at]
    went_in = Fix("inside", stint.began_at, "sent in" if stint.rests_on == "assignment" else "went in")
    return max([*since, went_in], key=_time)


def _time(fix: Fix) -> float:
    return fix.at


def _amend(f: Facts, **changes: object) -> None:
    f.stints = (*f.stints[:-1], f.stints[-1]._replace(**changes))  # type: ignore[arg-type]


def _sent_at(f: Facts) -> float:
    return max(f.stints[-1].began_at, f.sent_in.at if f.sent_in else 0)


def _is_in(state: TagState | None) -> bool:
    return state is not None and state.side == "inside" and not state.overruled


def _comes_out(f: Facts, before: TagState | None, heard: TagPlaced) -> bool:
    """The walk to the door, a tag that lies where it lay, and a middling signal are no way out."""
    if heard.grade == "middling" or _is_in(before):
        return _is_in(before)
    if heard.grade == "passage" and not (before and before.side == "outside"):
        return True
    if not (f.stint and heard.unheard) or (before and (before.came_out_at or 0) > _sent_at(f)):
        return False
    return heard.unheard[1] - max(heard.unheard[0], _sent_at(f)) >= SILENT_S


def _is_on_the_way_there(f: Facts, at: float, policy: Policy) -> bool:
    """Whoever is sent from indoors to the roof or another building, or to follow its company, comes out first."""
    sent, since = f.sent_in, f.inside_since
    if not sent or since is None or since >= sent.at or f.stints[-1].began_at > sent.at:
        return False
    was = next((stint.sent for stint in reversed(f.stints) if stint.began_at < sent.at), None)
    indoors = policy.places.is_interior(sent.division) or INDOORS.search(sent.division)
    by_the_door = not indoors or sent.building != (was and was.building) or "left_behind" in f.flags
    return by_the_door and at - sent.at < policy.par.egress_s


def _moved(before: TagState | None, heard: TagPlaced) -> TagState:
    loud = heard.place == "outside" and heard.grade != "middling"
    was_away = before and heard.unheard and heard.unheard[1] > before.fix.at
    if before and (before.fix.place, before.post, before.via) == (heard.place, heard.post, heard.via):
        unmoved = not was_away and loud <= before.loud
        return before._replace(
            fix=before.fix if unmoved else before.fix._replace(at=heard.at), loud=loud or before.loud, overruled=False
        )
    side_before = before.side if before else "unknown"
    if heard.via != "portal":
        how = f"at {heard.post}"
    elif heard.place == "door":
        how = f"in the doorway at {heard.post}"
    elif side_before == heard.place or (side_before == "unknown" and heard.grade != "passage"):
        how = f"{heard.place} near {heard.post}"
    else:
        how = f"{'in' if heard.place == 'inside' else 'out'} by {heard.post}"
    state = TagState(Fix(heard.place, heard.at, how), heard.post, heard.via, side_before, loud)
    if before and heard.place != "inside":
        state = state._replace(came_out_at=before.came_out_at, came_out_by=before.came_out_by)
    return state if heard.place == "door" else state._replace(side=heard.place)

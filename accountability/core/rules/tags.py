"""Rules 1, 5 and 11: what a tag says of the member who carries it."""

from accountability.core.events import TagPlaced
from accountability.core.facts import Facts, Fix, TagState, is_badge
from accountability.core.rules import entering, flags, reports, status, stints
from accountability.core.scope import Assignment
from policies.schema import Policy

SILENT_S = 60  # since being sent: less is the walk to the door
LAPSE_S = 10  # without a loud reading; the tracker repeats itself every two seconds


def hear(f: Facts, heard: TagPlaced, policy: Policy) -> None:
    before, was_out = f.tags.get(heard.tag), entering.is_known_out(f)
    if heard.place == "outside" and heard.grade == "middling" and _is_in(before):
        return  # it may be at a window, or on the roof
    came_out = heard.place == "outside" and _comes_out(f, before, heard)
    f.tags[heard.tag] = _state_after(before, heard, came_out)
    if heard.tag in f.lost:
        return
    if heard.place == "outside":
        _heard_outside(f, before, heard, came_out, policy)
    elif f.stint is None and _never_came_out(before, heard):
        reports.dispute(f, heard.at)  # rule 5: that is no entry
    elif heard.place == "inside" and (was_out or f.stint is None):
        entering.go_in(f, heard.at, "tag", was_out, policy)
    elif f.sent_in and _was_in_already(f.sent_in, before, heard):
        f.notes.add("moved while inside", f.sent_in.at)


def _was_in_already(sent: Assignment, before: TagState | None, heard: TagPlaced) -> bool:
    """A tag that is first heard inside may have been in since before it was sent, if the officer missed that."""
    is_first_heard_inside = heard.place == "inside" and (before is None or before.side == "unknown")
    return is_first_heard_inside and sent.way is None and not sent.since_s


def lose(f: Facts, tag: str, at: float) -> None:
    if (state := f.tags_not_out.get(tag)) and not flags.has(f, "conflict"):
        f.word = Fix(state.fix.place, at, "tag lost")  # losing the tag brings nobody out
    f.lost |= {tag}
    f.notes.add("tag lost", at)


def _heard_outside(f: Facts, before: TagState | None, heard: TagPlaced, came_out: bool, policy: Policy) -> None:
    if heard.grade != "middling":
        _end_stint(f, before, heard, came_out, policy)
    stints.settle(f, heard.at)
    is_fresh = f.scene.par is not None and heard.since >= f.scene.evidence_from  # rule 2
    if is_fresh and _speaks_for_member(f, heard) and _adds_to_sighting(f, heard):
        at_post = heard.via == "command_post"
        f.notes.add("tag seen outside", heard.at, f"tag outside at {heard.post}", in_person=at_post)


def _end_stint(f: Facts, before: TagState | None, heard: TagPlaced, came_out: bool, policy: Policy) -> None:
    is_firm = _is_firm(f, before, heard)
    if f.stint is None:
        if is_firm and f.stints:
            stints.amend(f, lapses=False)
    elif came_out and _is_on_the_way_there(f, heard.at, policy):
        f.notes.add("came out on the way", heard.at)
        f.notes.add("caught up", heard.at)
        stints.begin(f, heard.at, "assignment", policy)
    elif _came_out_since_sent(f, f.tags[heard.tag]) and not f.tags_not_out:
        stints.amend(f, ended_at=heard.at, ended_by="tag", lapses=not is_firm)
        f.tags |= {tag: state._replace(overruled=True) for tag, state in f.tags.items() if is_badge(tag)}


def _is_firm(f: Facts, before: TagState | None, heard: TagPlaced) -> bool:
    """Whether the member stays outside even if the tag then falls silent."""
    if heard.grade == "passage":
        return True
    if _is_in(before) and (is_badge(heard.tag) or f.ordered_out):
        return True
    if not status.must_leave(f):
        return False
    # Whoever has been sent in since the order may be crossing the yard on the way there.
    return f.sent_in is None or f.sent_in.at <= max(order.at for order in f.ordered_out)


def _comes_out(f: Facts, before: TagState | None, heard: TagPlaced) -> bool:
    """The walk to the door, a tag that lies where it lay, and a middling signal are no way out."""
    if _is_in(before):
        return True
    if heard.grade == "middling":
        return False
    if heard.grade == "passage" and (before is None or before.side != "outside"):
        return True
    if f.stint is None or heard.unheard is None or (before and _came_out_since_sent(f, before)):
        return False
    silent_from, silent_until = heard.unheard
    return silent_until - max(silent_from, _sent_at(f)) >= SILENT_S


def _is_on_the_way_there(f: Facts, at: float, policy: Policy) -> bool:
    """A crew that has just been moved may have to come out to get there, as it does to reach the roof."""
    if f.sent_in is None:
        return False
    moved = f.notes.last("moved while inside", unless_then=("came out on the way", "went in"))
    if moved is None:
        return _is_on_the_way_by_verdict(f, f.sent_in, at, policy)
    is_ordered_out_since = any(order.at >= moved.at for order in f.ordered_out)
    return at - moved.at < policy.par.egress_s and not is_ordered_out_since


def _is_on_the_way_by_verdict(f: Facts, sent: Assignment, at: float, policy: Policy) -> bool:
    """The same for an assignment in the old form, whose verdict holds the way to the place."""
    inside_since = f.inside_since
    if sent.way is None or inside_since is None or at - sent.at >= policy.par.egress_s:
        return False
    if inside_since >= sent.at or f.stints[-1].began_at > sent.at:
        return False  # it was sent from outside, or has been out and in again since
    was = next((stint.sent for stint in reversed(f.stints) if stint.began_at < sent.at), None)
    to_another_building = sent.building != (was and was.building)
    return sent.way == "by the door" or to_another_building or flags.has(f, "left_behind")


def _speaks_for_member(f: Facts, heard: TagPlaced) -> bool:
    """Whether a tag that is heard outside can make its owner `seen`."""
    just_out = f.stint is None and f.was_in_since(f.scene.evidence_from)
    if heard.may_be_aloft and not just_out:
        return False
    if not f.stints:
        return True
    last, state = f.stints[-1], f.tags[heard.tag]
    lay_outside = state.fix.at <= (last.ended_at or 0) and (state.came_out_at or -1) < last.began_at
    if last.ended_by == "word" and lay_outside:
        return False
    return heard.grade != "middling" or just_out or f.sent_in is None


def _adds_to_sighting(f: Facts, heard: TagPlaced) -> bool:
    earlier = status.sighting(f)
    if earlier is None or (f.place == "outside" and earlier.at < f.placed_at):
        return True
    return heard.via == "command_post" and status.is_due_at_post(f) and not status.is_seen(f)


def _sent_at(f: Facts) -> float:
    return max(f.stints[-1].began_at, f.sent_in.at if f.sent_in else 0)


def _came_out_since_sent(f: Facts, state: TagState) -> bool:
    return state.came_out_at is not None and state.came_out_at > _sent_at(f)


def _is_in(state: TagState | None) -> bool:
    return state is not None and state.side == "inside" and not state.overruled


def _never_came_out(before: TagState | None, heard: TagPlaced) -> bool:
    return before is not None and before.side == "inside" and not is_badge(heard.tag)


def _state_after(before: TagState | None, heard: TagPlaced, came_out: bool) -> TagState:
    is_where_it_was = before and (before.fix.place, before.post, before.via) == (heard.place, heard.post, heard.via)
    state = _heard_again(before, heard) if before and is_where_it_was else _moved(before, heard)
    state = state._replace(doubt=heard.grade == "doubt" and state.side == "outside")
    if not came_out:
        return state
    passed = heard.via == "portal" and (heard.grade == "passage" or _is_in(before))
    return state._replace(came_out_at=heard.at, came_out_by=heard.post if passed else None)


def _is_loud(heard: TagPlaced) -> bool:
    return heard.place == "outside" and heard.grade != "middling"


def _heard_again(before: TagState, heard: TagPlaced) -> TagState:
    """Its time changes only if it has been away, or has come nearer."""
    was_away = heard.unheard is not None and heard.unheard[1] > before.fix.at
    came_nearer = _is_loud(heard) and not before.loud
    fix = before.fix._replace(at=heard.at) if was_away or came_nearer else before.fix
    return before._replace(fix=fix, loud=before.loud or came_nearer, overruled=False)


def _moved(before: TagState | None, heard: TagPlaced) -> TagState:
    side_before = before.side if before else "unknown"
    side = side_before if heard.place == "door" else heard.place
    state = TagState(Fix(heard.place, heard.at, _how(side_before, heard)), heard.post, heard.via, side, _is_loud(heard))
    if before and heard.place != "inside":
        return state._replace(came_out_at=before.came_out_at, came_out_by=before.came_out_by)
    return state


def _how(side_before: str, heard: TagPlaced) -> str:
    if heard.via != "portal":
        return f"at {heard.post}"
    if heard.place == "door":
        return f"in the doorway at {heard.post}"
    if side_before == heard.place or (side_before == "unknown" and heard.grade != "passage"):
        return f"{heard.place} near {heard.post}"
    return f"{'in' if heard.place == 'inside' else 'out'} by {heard.post}"

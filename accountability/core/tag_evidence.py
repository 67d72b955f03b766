"""Which of the tracker's decisions the journal needs, and whose tag makes a new member (rule 3)."""

from collections.abc import Sequence

from accountability.core import events
from accountability.core.directory import Directory, Person
from accountability.core.facts import NOT_OUT, is_badge
from accountability.core.incident import Incident, Member
from accountability.core.timeline import Mark, marks_until


def may_be_aloft(place: str, via: str, grade: str) -> bool:
    """Rule 1: the officer may have missed that a crew was sent to the roof, so such a signal fills no PAR."""
    return (place, via, grade) == ("outside", "portal", "middling")


def is_news(incident: Incident, heard: events.TagPlaced) -> bool:
    """Most decisions only repeat a place. One is journalled if, at its own time, it changes anything."""
    if member := incident.carrier_at(heard.tag, heard.at):
        timeline = member.timeline
        if timeline.marks and heard.at < timeline.marks[-1].at:
            return timeline.would_change(Mark(heard.at, 0, heard))
        fresh = heard.since >= timeline.now.scene.evidence_from
        repeat = heard.tag, heard.place, heard.post, heard.via, heard.grade, heard.unheard, fresh
        if repeat not in timeline.memo:
            timeline.memo[repeat] = timeline.would_change(Mark(heard.at, 0, heard))
        return bool(timeline.memo[repeat])
    marks = incident.loose_tags.get(heard.tag, [])
    count = marks_until(marks, heard.at)
    before = marks[count - 1].what if count else None
    return not isinstance(before, events.TagPlaced) or before.place != heard.place


def stray(incident: Incident, heard: events.TagPlaced, directory: Directory) -> events.Event | None:
    """What to make of a placed tag that nobody on scene carries."""
    tag = heard.tag
    if former := incident.carrier_at(tag, heard.at):
        if not _counts_again(former):
            return None
        tags = tuple(own for own in former.tags if incident.carriers.get(own) is former)
        member_id = tag if former.id in incident.members else former.id
        person = Person(id=member_id, name=former.name, role=former.role, tags=tags, qualification=former.qualification)
        return events.StrayFound(person, department_tag=former.stray != "stranger")
    places = [mark.what.place for mark in incident.loose_tags.get(tag, []) if isinstance(mark.what, events.TagPlaced)]
    if owner := directory.owner(tag):
        in_the_box = owner.id == tag and set(places) == {"outside"}  # a spare, which nobody need be carrying
        return None if in_the_box else department_tag(incident, tag, owner)
    if _moved_in(places) or (is_badge(tag) and "inside" in places):
        return _found(incident, tag, Person(id=tag, name=f"Unknown tag {short_tag(tag)}"), department=False)
    return None


def _counts_again(former: Member) -> bool:
    """A released crew is heard as it packs up, and a dismissed tag where it lies. Either counts if it goes in anew."""
    f, left = former.now, former.left
    if left is None:
        return False
    if f.stint or (f.place in NOT_OUT and f.placed_at < left.t):
        return True
    if not isinstance(left.event, events.Released):
        return False
    is_in_a_doorway = any(not state.doubt for state in f.tags_not_out.values())
    return "conflict" in former.standing.flags or (is_in_a_doorway and bool(f.ordered_out))


def department_tag(incident: Incident, tag: str, owner: Person) -> events.TagIssued | events.StrayFound:
    on_scene = incident.members.get(owner.id)
    if on_scene and on_scene.name == owner.name:
        return events.TagIssued(owner.id, tag)
    return _found(incident, tag, owner, department=True)


def short_tag(tag: str) -> str:
    """The part that tells one tag from its neighbours."""
    kind, _, body = tag.partition(":")
    return body[37:] if kind == "ibeacon" else body if kind == "badge" else f"…{body[-8:]}"


def _moved_in(places: Sequence[str]) -> bool:
    return "outside" in places and "inside" in places[places.index("outside") :]


def _found(incident: Incident, tag: str, person: Person, department: bool) -> events.StrayFound:
    tags = tuple(dict.fromkeys([tag, *(other for other in person.tags if not incident.carrier(other))]))
    member_id = tag if person.id in incident.members else person.id
    return events.StrayFound(person.model_copy(update={"id": member_id, "tags": tags}), department)

"""A tag that is reissued in the roster may be in anyone's pocket, so it stops counting on scene. The board says so."""

from accountability.live.incidents.loaded import Loaded
from accountability.live.models import TagHolders
from accountability.roster.models import Edition, Tag

MOST_NAMED = 3
CHUNK = 900


def look(loaded: Loaded) -> None:
    """Call with the incident locked."""
    incident = loaded.scene.incident
    seen = (Edition.current(), set(incident.carriers))
    if seen == loaded.roster_seen or loaded.row.practice:
        return
    stored = TagHolders.objects.filter(incident=loaded.row).first()
    before: dict[str, str] = stored.holders if stored else {}
    holders, reissued = dict.fromkeys(seen[1], ""), []
    tags = sorted(holders)
    for start in range(0, len(tags), CHUNK):
        for tag in Tag.objects.select_related("member", "company").filter(identifier__in=tags[start : start + CHUNK]):
            holder = f"member {tag.member.number}" if tag.member else tag.holder if tag.company else ""
            holders[tag.identifier] = holder
            carrier = incident.carrier(tag.identifier)
            if carrier and before.get(tag.identifier, holder) != holder != f"member {carrier.id}":
                reissued.append(f"{carrier.name}'s tag is now {tag.holder if holder else 'a spare'}")
                if tag.identifier not in carrier.now.lost:
                    loaded.command_quietly({"do": "tag_lost", "member": carrier.id, "tag": tag.identifier}, "Roster")
    if holders != before:
        loaded.unsaved = True
        TagHolders(incident=loaded.row, holders=holders).save()
    if reissued:
        more = f", and {len(reissued) - MOST_NAMED} more" if len(reissued) > MOST_NAMED else ""
        text = f"In the roster, {'; '.join(reissued[:MOST_NAMED])}{more}. Such a tag no longer counts here."
        loaded.store(loaded.scene.notice("tag_reissued", text, loaded.t()))
    loaded.roster_seen = seen

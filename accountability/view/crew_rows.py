"""One crew, as the board shows it. It is drawn again only when one of its members is."""

from collections.abc import Mapping
from typing import NamedTuple

from accountability.core.crews import Crew, crews, left_behind
from accountability.core.incident import Incident, Member
from accountability.view import watch
from accountability.view.board_types import CrewRow
from accountability.view.members import DrawnMember


class DrawnCrew(NamedTuple):
    """What only the journal can change."""

    crew: Crew
    row: CrewRow
    left_behind: dict[Member, float]  # each with when that becomes an alert
    first_warning_at: float  # of air or rest


def drawn_crews(incident: Incident, members: Mapping[Member, DrawnMember]) -> list[DrawnCrew]:
    known: dict[tuple[object, ...], DrawnCrew] = incident.common.memo.get(DrawnCrew, {})
    found = {}
    for crew in crews(incident):
        drawn_from = (*map(members.get, crew.inside), crew.sent, *map(members.get, crew.out))
        found[drawn_from] = known.get(drawn_from) or _draw(incident, crew)
    incident.common.memo[DrawnCrew] = found
    return list(found.values())


def _draw(incident: Incident, crew: Crew) -> DrawnCrew:
    first_warning_at = min(watch.first_warning_at(incident, member) for member in crew.inside)
    return DrawnCrew(crew, _row(crew), left_behind(incident, crew), first_warning_at)


def crew_row(incident: Incident, drawn: DrawnCrew, now: float) -> CrewRow:
    return {**drawn.row, "air": watch.air_state(incident, drawn.row["air_alarm_at"], now)}


def _row(crew: Crew) -> CrewRow:
    alarms, where = [member.clocks.alarm_at for member in crew.inside], crew.sent
    return {
        "id": crew.inside[0].id,
        "members": [member.id for member in crew.inside],
        "units": list(dict.fromkeys(member.unit for member in crew.inside if member.unit)),
        "zone": where.zone if where else "hazard",
        "division": where.division if where else None,
        "task": where.task if where else None,
        "building": where.building if where else None,
        "since": min(member.now.inside_since or 0 for member in crew.inside),
        "air_alarm_at": min((at for at in alarms if at is not None), default=None),
        "air": None,  # `crew_row` fills this in
    }

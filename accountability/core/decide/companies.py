"""Works out which company a command means, and who is on its riding list, before the command is judged."""

import re
from collections.abc import Callable
from itertools import count

from accountability.core import commands as c
from accountability.core.directory import Directory
from accountability.core.errors import Malformed
from accountability.core.incident import Incident, Unit, same_name

Spelling = Callable[[str], str]  # the same for "Engine 1" and "E-1"
THE_LAST_ONE = "*"  # in one tap of several commands, the company of the command before


def resolved(
    incident: Incident, command: c.Command, last: str | None, directory: Directory, spelling: Spelling
) -> c.Command:
    """The command with its company as the board spells it."""
    if isinstance(command, c.Arrive) and (
        not_theirs := command.model_fields_set & {"riding_list", "called", "displaces"}
    ):
        raise Malformed(f"arrive: {min(not_theirs)}: is not a field")
    unit: str | None = getattr(command, "unit", None)
    if unit is None:
        return command
    if unit == THE_LAST_ONE and last:
        return command.model_copy(update={"unit": last})
    if isinstance(command, c.Arrive | c.Move) and command.new:
        return command.model_copy(update={"unit": _free_name(incident, unit)})
    if isinstance(command, c.Arrive):
        return _arriving(incident, _with_riding_list(incident, command, directory), directory, spelling)
    known = _find(incident, unit, getattr(command, "agency", None), spelling)
    return command.model_copy(update={"unit": known.name if known else unit})


def _find(incident: Incident, unit: str, agency: str | None, spelling: Spelling) -> Unit | None:
    if agency is None and (exact := same_name(unit, incident.units)):
        return incident.units[exact]
    alike = [
        known
        for known in incident.units.values()
        if spelling(unit) in (spelling(known.name), spelling(known.called or known.name))
    ]
    if agency:
        return next((known for known in alike if same_name(agency, [known.agency or ""])), None)
    return min(alike, key=lambda known: known.agency is not None, default=None)


def _with_riding_list(incident: Incident, command: c.Arrive, directory: Directory) -> c.Arrive:
    if command.unit is None or command.members is not None or command.count is not None:
        return command
    crew = directory.crew(command.unit)
    if crew is None or not crew.members:
        return command
    members = tuple(c.NewMember.model_construct(**person.model_dump()) for person in crew.members)
    return command.model_copy(update={"unit": crew.unit, "members": members, "riding_list": True})


def _arriving(incident: Incident, command: c.Arrive, directory: Directory, spelling: Spelling) -> c.Arrive:
    """A company of another agency is another company, and takes its agency's name if we have one called the same."""
    unit, agency = command.unit or "", command.agency
    known = _find(incident, unit, agency, spelling)
    is_ours = known is not None and known.agency is not None and agency is None and not _is_one_more_rider(command)
    if known and not is_ours:
        return command.model_copy(update={"unit": known.name})
    if known and known.called is None:
        return command.model_copy(update={"unit": known.name, "displaces": True})
    is_taken = _find(incident, unit, None, spelling) is not None
    if agency and not command.riding_list and (is_taken or directory.crew(unit)):
        return command.model_copy(update={"unit": f"{agency} {unit}", "called": unit})
    return command


def _is_one_more_rider(command: c.Arrive) -> bool:
    """A rider who joins a neighbour's company need not give its agency again."""
    if command.riding_list:
        return False
    return bool(command.replaces) or len(command.members or ()) + (command.count or 0) <= 1


def _free_name(incident: Incident, unit: str) -> str:
    if same_name(unit, incident.units) is None:
        return unit
    stem = re.sub(r"\s*\d+$", "", unit)
    names = (f"{stem} {number}" for number in count(2))
    return next(name for name in names if same_name(name, incident.units) is None)

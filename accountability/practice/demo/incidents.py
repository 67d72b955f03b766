"""Runs a simulated fire's incident, with the commands that an officer would give."""

from contextlib import suppress
from typing import Any, cast

from accountability.core.errors import Refused
from accountability.live import service
from accountability.practice.demo.fire import Fire
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident
from accountability.view.board_types import Board

AUTHOR = "Simulation"
ADDRESS = "48 Example Lane"


def open_fire(fire: Fire, name: str, policy: str, practice: bool = False) -> Incident:
    incident = service.open_incident(name, ADDRESS, policy, AUTHOR, practice=practice)
    for command in fire.commands():
        service.submit(incident.id, command, AUTHOR)
    return incident


def is_simulated(incident: int) -> bool:
    """A program may open a practice incident of its own."""
    return next(store.read(Incident.objects.get(id=incident))).entry.by == AUTHOR


async def react(fire: Fire, incident: int) -> bool:
    """False once the incident is closed."""
    board = cast(Board, await service.aread_board(incident))
    for command in () if board["closed"] else fire.look(board):
        with suppress(Refused):  # the officer may have moved on since this board
            await service.asubmit(incident, command, AUTHOR)
    return not board["closed"]


def abandon(incident: int) -> None:
    """The rules let no incident close with anyone inside, not even this one."""

    def say(do: str, **fields: Any) -> None:
        service.submit(incident, {"do": do, **fields}, AUTHOR)

    board = cast(Board, service.read_board(incident))
    if board["closed"]:
        return
    say("note", text="The simulation was ended. What follows only clears the board.")
    for receiver in board["receivers"]:
        say("remove_receiver", id=receiver["id"])
    for mayday in board["maydays"]:
        say("resolve_mayday", member=mayday["id"], outcome="The simulation was ended", out=False)
    for member in board["members"]:
        say("place", member=member["id"], place="outside")
        say("confirm", member=member["id"])
    say("close")

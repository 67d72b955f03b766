"""The board as it is served: the scene's own, with what only the server knows."""

from typing import TypedDict

from accountability.live import duty
from accountability.live.boards.notices import Notice
from accountability.live.incidents.loaded import Loaded
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal import clock
from accountability.view.board_types import Board

OFFERED_FOR_S = 30.0
MOST_OFFERED = 200
LONG_ENTRIES = 100_000  # nothing is refused past this, but a restart or a takeover grows slow
LONG: Notice = {
    "kind": "long_incident",
    "text": "This incident's journal is so long that a restart would be slow. At the next lull, open a new incident.",
}


class Heard(TypedDict):
    id: str
    node: str
    ok: bool
    incident: str | None  # the number of the open incident in which it is placed


class IncidentView(TypedDict):
    id: int
    number: str
    opened_at: str
    time_zone: str
    practice: bool


class ServedBoard(Board):
    incident: IncidentView
    offered: list[Heard]
    notices: list[Notice]
    standby: duty.StandbyView


def heard_receivers() -> list[Heard]:
    """Receivers that a node has reported lately, those that are free first."""
    lately = Receiver.objects.filter(node__isnull=False, reported_clock__gte=clock.now() - OFFERED_FOR_S)
    rows = lately.exclude(incident__practice=True).values_list("id", "node__name", "ok", "incident__number")
    heard = [Heard(id=id, node=node, ok=ok, incident=number) for id, node, ok, number in rows]
    return sorted(heard, key=lambda receiver: (receiver["incident"] or "", receiver["id"]))


def shown_at(loaded: Loaded) -> float:
    """The incident's clock, which stops for the board when the incident closes."""
    return loaded.last_entry_t if loaded.row.closed else loaded.t()


def served_board(loaded: Loaded, heard: list[Heard], notices: list[Notice]) -> ServedBoard:
    row, scene = loaded.row, loaded.scene
    placed = set(scene.receivers)
    offered = [] if row.closed or row.practice else [receiver for receiver in heard if receiver["id"] not in placed]
    return {
        **loaded.board(shown_at(loaded)),
        "incident": {
            "id": row.id,
            "number": row.number,
            "opened_at": row.wall_time(0).isoformat(timespec="milliseconds"),
            "time_zone": row.time_zone,
            "practice": row.practice,
        },
        "offered": offered[:MOST_OFFERED],
        "notices": [*notices, LONG] if row.seq > LONG_ENTRIES and not row.closed else notices,
        "standby": duty.current.view(),
    }

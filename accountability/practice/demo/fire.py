"""One simulated fire: its house, its crews and what its receivers hear. The demo and a practice both run it."""

from collections.abc import Sequence
from typing import Any

from accountability.practice.demo import house, radio
from accountability.practice.demo.cast import Company
from accountability.practice.demo.crews import ON_DECK, Crews
from accountability.practice.demo.situations import DEAD_PORTAL, HEAD_COUNT, MISSED_MESSAGE, SITUATIONS
from accountability.practice.simulation.world import Sighting, World
from accountability.view.board_types import Board

LOOK_EVERY_S = 0.5
AT_SIDE_A = {"zone": "outside", "position": "Side A"}
MOST_CALLS = 2  # as many as the strip has lines


class Fire:
    def __init__(self, situation: str, companies: Sequence[Company], prefix: str = "") -> None:
        """`prefix` begins each receiver's id. A fire at which nobody has a tag has no receivers."""
        self.situation, self._companies = situation, companies
        tagged = any(member.tags for company in companies for member in company.members)
        self.stations = {prefix + id: station for id, station in house.RECEIVERS.items() if tagged}
        self.world = World(house.HOUSE)
        for id, station in self.stations.items():
            self.world.add_receiver(id, station.point, offset_db=0)
        self.crews = Crews(self.world, situation, companies)
        if situation == MISSED_MESSAGE:
            self._companies = [companies[0]._replace(division=ON_DECK, zone="outside"), *companies[1:]]
        self.deaf: set[str] = set()
        self.calls: list[str] = []
        going_in = [company.unit for company in companies if company.members and company.zone == "hazard"]
        self._miscounts = going_in[:2][-1] if situation == HEAD_COUNT else None
        self._looked_at = -LOOK_EVERY_S

    def commands(self) -> list[dict[str, Any]]:
        """What an officer would have entered by the time the crews go in."""
        placed = [{"do": "receiver", "id": id, "role": s.role, "post": s.post} for id, s in self.stations.items()]
        return [*placed, *(command for company in self._companies for command in company.commands())]

    @property
    def strip(self) -> list[str]:
        return self.calls[:MOST_CALLS] or [SITUATIONS[self.situation].hint]

    @property
    def wants_a_look(self) -> bool:
        return self.world.now >= self._looked_at + LOOK_EVERY_S

    def step(self, until: float) -> list[Sighting]:
        return [sighting for sighting in self.world.step(until) if sighting.receiver not in self.deaf]

    def look(self, board: Board) -> list[dict[str, Any]]:
        """The crews act on the board. Gives any commands that follow."""
        self._looked_at = self.world.now
        self.crews.obey(board)
        self.calls = radio.traffic(board, self.crews)
        if board["order"] is None:
            return []
        if self.situation == DEAD_PORTAL:
            self.deaf = {id for id, station in self.stations.items() if station.post == "Side C"}
        if (unit := self._miscounts) and (together := radio.ready_to_report(unit, board, self.crews)):
            self._miscounts = None
            return [
                {
                    "do": "report",
                    "unit": unit,
                    "members": [row["id"] for row in together],
                    "count": len(together) - 1,
                    **AT_SIDE_A,
                }
            ]
        return []

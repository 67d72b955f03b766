"""Simulated firefighters, who do what the board tells them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from accountability.practice.demo import house
from accountability.practice.demo.cast import Company
from accountability.practice.demo.situations import LEFT_BEHIND, MISSED_MESSAGE, WINDOW_EXIT
from accountability.practice.simulation.building import Opening, Point
from accountability.practice.simulation.person import Person, Tag
from accountability.practice.simulation.world import World
from accountability.view.board_types import Board, MemberRow

ON_DECK = "On deck"
HURRY_M_S = 1.8
DRAG_M_S = 0.8

Goal = Literal["yard", "ground floor", "upstairs", "command post"]
INDOORS = ("ground floor", "upstairs")


@dataclass
class Firefighter:
    body: Person
    seat: int
    door: Opening
    goal: Goal = "yard"
    down: bool = False
    rescued: bool = False

    @property
    def muster(self) -> list[Point]:
        return house.gather_at(house.HOUSE.portal(self.door)[1], self.seat)


class Crews:
    def __init__(self, world: World, situation: str, companies: Sequence[Company]) -> None:
        self._world = world
        self._tags = {member.id: member.tags for company in companies for member in company.members}
        self._upstairs = companies[0].division
        going_in = [company for company in companies if company.members and company.zone == "hazard"]
        self._back_door_unit = going_in[-1].unit
        attack = [member.id for member in companies[0].going_in]
        self._falls = attack[-1] if situation == LEFT_BEHIND else None
        self._takes_the_window = attack[-2:][0] if situation == WINDOW_EXIT else None
        self._go_in_unheard = attack if situation == MISSED_MESSAGE else []
        self.people: dict[str, Firefighter] = {}

    def obey(self, board: Board) -> None:
        for row in board["members"]:
            firefighter = self.people.get(row["id"]) or self._turn_up(row)
            if firefighter.down:
                self._await_rescue(row["id"], firefighter, board)
            elif (goal := self._goal(row, board)) != firefighter.goal:
                self._send(row["id"], firefighter, goal, hurry=board["order"] is not None)

    def has_arrived(self, member: str) -> bool:
        return self.people[member].body.free_at < self._world.now

    def _turn_up(self, row: MemberRow) -> Firefighter:
        door = house.BACK if row["unit"] == self._back_door_unit else house.FRONT
        body = self._world.add_person(Person(house.HOUSE.near(door, 9), *map(Tag, self._tags.get(row["id"], ()))))
        self.people[row["id"]] = firefighter = Firefighter(body, len(self.people), door)
        body.wait_until(self._world.now).go(*firefighter.muster).wait(2)
        return firefighter

    def _goal(self, row: MemberRow, board: Board) -> Goal:
        firefighter, assigned = self.people[row["id"]], row["assigned"]
        if row["owes_post"] or firefighter.goal == "command post":
            return "command post"
        if firefighter.rescued or row["at_pump"] or not assigned:
            return "yard"
        division, is_sent_in = assigned["division"], assigned["zone"] in ("hazard", "indoors")
        if row["id"] in self._go_in_unheard and division == ON_DECK and not board["par"]:
            return "upstairs"
        ordered = [o for o in board["orders"] if o["divisions"] is None or row["division"] in o["divisions"]]
        if row["rescue"]:
            if not any(self._is_down(mayday["member"]) and row["unit"] in mayday["rit"] for mayday in board["maydays"]):
                return "yard"
        elif any(order["leave"] for order in ordered):
            return "yard"
        elif ordered:
            division = ordered[-1]["report_to"] or division
        elif row["place"] == "outside" and row["status"] and firefighter.goal == "yard":
            return "yard"  # once an order has ended, only a new assignment sends a crew back
        if not is_sent_in:
            return "yard"
        return "upstairs" if division == self._upstairs else "ground floor"

    def _is_down(self, member: str | None) -> bool:
        return member in self.people and self.people[member].down

    def _send(self, member: str, firefighter: Firefighter, goal: Goal, hurry: bool) -> None:
        now, body, door = self._world.now, firefighter.body, firefighter.door
        start = body.feet(now)
        indoors = house.HOUSE.contains(start)
        # An order that is given early would otherwise leave nobody inside for the trouble to befall.
        troubled = hurry and firefighter.goal in INDOORS and member in (self._falls, self._takes_the_window)
        if troubled and goal not in INDOORS and not indoors and not firefighter.rescued:
            return
        firefighter.goal = goal
        body.interrupt(now)
        if goal in INDOORS:
            path = house.way_in(door, goal == "upstairs", firefighter.seat)[3 if indoors else 0 :]
        elif troubled and member == self._falls:
            firefighter.down = True
            body.fall()
            return
        elif troubled:
            firefighter.goal = "command post"
            path = [*house.out_of_the_window(start), *house.gather_at(house.COMMAND_POST, firefighter.seat)]
        else:
            end = (
                house.gather_at(house.COMMAND_POST, firefighter.seat) if goal == "command post" else firefighter.muster
            )
            path = [*(house.way_out(door, start) if indoors else ()), *end]
        body.wait(2 + firefighter.seat % 4 * 0.7)  # in file, as through a real door
        body.go(*path, speed_m_s=HURRY_M_S) if hurry else body.go(*path)

    def _await_rescue(self, member: str, fallen: Firefighter, board: Board) -> None:
        now = self._world.now
        sent = {unit for mayday in board["maydays"] if mayday["member"] == member for unit in mayday["rit"]}
        rescuers = [row["id"] for row in board["members"] if row["unit"] in sent and row["id"] in self.people]
        if any(self.people[rescuer].goal in INDOORS and self.has_arrived(rescuer) for rescuer in rescuers):
            fallen.down, fallen.rescued, fallen.goal = False, True, "yard"
            fallen.body.interrupt(now).go(
                *house.way_out(fallen.door, fallen.body.feet(now)), *fallen.muster, speed_m_s=DRAG_M_S
            )

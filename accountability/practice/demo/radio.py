"""What the simulated crews have to tell command. With no tags, it is all that the officer has to go on."""

from collections.abc import Iterator

from accountability.practice.demo.crews import INDOORS, Crews
from accountability.view.board_types import Board, MemberRow


def traffic(board: Board, crews: Crews) -> list[str]:
    """Each call stands until the board has taken it down."""
    rows = [row for row in board["members"] if row["id"] in crews.people]
    return [*_about_members(rows, board, crews), *_reports(rows, board, crews)]


def ready_to_report(unit: str, board: Board, crews: Crews) -> list[MemberRow]:
    """Those of the unit whom its officer can see, once they have all got where they were going."""
    called = [row for row in board["members"] if row["unit"] == unit and row["status"] and row["id"] in crews.people]
    called = [row for row in called if not row["at_pump"]]  # a driver answers apart
    together = [r for r in called if not (crews.people[r["id"]].down or crews.people[r["id"]].goal == "command post")]
    leaving = board["order"] is not None and board["order"]["leave"]
    still_in = leaving and any(crews.people[row["id"]].goal in INDOORS and not row["rescue"] for row in together)
    return together if not still_in and all(crews.has_arrived(row["id"]) for row in together) else []


def _about_members(rows: list[MemberRow], board: Board, crews: Crews) -> Iterator[str]:
    for row in rows:
        firefighter, arrived = crews.people[row["id"]], crews.has_arrived(row["id"])
        if firefighter.rescued and arrived and "mayday" in row["flags"]:
            yield f"{board['policy']['words']['rit']}: “We have {row['name']} out.”"
        elif firefighter.goal == "command post" and arrived and row["status"] not in (None, "confirmed"):
            yield f"{row['name']} of {row['unit']} is standing beside you."
        elif row["at_pump"] and row["status"] not in (None, "confirmed"):
            yield f"{row['unit']}’s driver: “At the pump. All OK.”"


def _reports(rows: list[MemberRow], board: Board, crews: Crews) -> Iterator[str]:
    for unit in board["par"]["units"] if board["par"] else ():
        together = ready_to_report(unit, board, crews)
        down = [row for row in rows if row["unit"] == unit and crews.people[row["id"]].down]
        unmissed = any(not row["flags"] for row in down)
        if together and (
            unmissed or any(row["status"] != "confirmed" and "mayday" not in row["flags"] for row in together)
        ):
            inside = [row for row in together if crews.people[row["id"]].goal in INDOORS]
            where = inside[0]["division"] if inside else f"Side {crews.people[together[0]['id']].door.side}"
            news = f"We can’t find {' or '.join(row['name'] for row in down)}." if down else "All OK."
            yield f"{unit}: “{len(together)} of us, at {where}. {news}”"

"""The check-in page's two routes: all that its role can read or do."""

from hashlib import sha256
from typing import Any, cast
from uuid import uuid4

from django.http import HttpRequest
from ninja import Body, Field, Query, Router, Schema
from pydantic import ConfigDict, StrictFloat, StrictInt

from accountability.access.guards import allow, principal_of
from accountability.access.roles import Role
from accountability.board import name_search
from accountability.core.directory import MemberRole
from accountability.core.errors import Asked, Malformed, Refused
from accountability.core.events import CheckedIn
from accountability.live import service
from accountability.roster.models import Member
from accountability.roster.riding import Rider, Riding
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident
from accountability.view.board_types import Board, MemberRow

COMMAND_STAFF = ("chief", "safety_officer", "investigator")
STILL_NEAR_S = 30
MOST_FOUND = 11
WALK_UP = "walk-up-"

router = Router(tags=["check-in"])


class Visitor(Schema):
    id: str
    name: str
    unit: str | None
    role: MemberRole
    about: str = Field(description="What tells this person from another of the same name")
    expected: bool = Field(default=False, description="Is command staff, or must report to the command post")
    heard: bool = Field(default=False, description="The command post's receiver hears this member")
    confirmed: bool = Field(default=False, description="Is confirmed in the PAR under way")
    flagged: bool = Field(
        default=False, description="Is owed an answer or at work: one stray tap must not check them in"
    )


class Visitors(Schema):
    seq: int
    name: str
    opened_at: str
    t: float = Field(description="Seconds since then, which is the clock of `made_at`")
    closed: bool
    practice: bool
    standby: dict[str, Any] | None = Field(description="As on the board")
    order: str | None
    par: int = Field(description="What to send as `if_par`")
    members: list[Visitor] = Field(description="Those heard and not yet confirmed come first")


class Arrival(Schema):
    model_config = ConfigDict(extra="forbid")

    member: str | None = Field(None, description="The id of someone on scene or on the roster")
    badge: str | None = Field(None, description="What a badge reader typed")
    name: str | None = Field(None, description="A walk-up who is on no roster")
    ask: bool = Field(default=False, description="Ask first about someone who is reported missing")
    key: str | None = Field(None, description="Makes a retry harmless")
    if_par: StrictInt | None = None
    made_at: StrictFloat | None = Field(None, description="When it was made, if it is sent late")


class Welcome(Schema):
    seq: int
    t: float
    par: int = Field(description="The latest PAR. If that is not `if_par`, this check-in has not answered it")
    name: str
    unassigned: bool


class Search(Schema):
    q: str | None = Field(None, min_length=2, max_length=160, description="Only the first few of this name, roster too")
    roster: bool = Field(False, description="The whole roster too, to search when the server is away")


@router.get("/incidents/{int:incident_id}/check-in", auth=allow(Role.COMMAND, Role.CHECK_IN), response=Visitors)
def list_visitors(request: HttpRequest, incident_id: int, search: Query[Search]) -> Visitors:
    """Who may check in at the command post."""
    served = service.read_board(incident_id)
    board = cast(Board, served)
    order = board["order"]
    here = sorted(_visitors(board), key=lambda each: (each.confirmed or not each.heard, each.name, each.id))
    people = _with_roster(here) if search.q or search.roster else here
    if search.q:
        people = name_search.search(search.q, people, lambda visitor: visitor.name)[:MOST_FOUND]
    return Visitors(
        seq=board["seq"],
        name=board["name"],
        opened_at=served["incident"]["opened_at"],
        t=board["t"],
        closed=board["closed"],
        practice=served["incident"]["practice"],
        standby=served.get("standby"),
        order=order["name"] if order else None,
        par=_par_number(board),
        members=people,
    )


@router.post("/incidents/{int:incident_id}/check-in", auth=allow(Role.COMMAND, Role.CHECK_IN), response=Welcome)
def check_in(request: HttpRequest, incident_id: int, arrival: Body[Arrival]) -> Welcome:
    """Checks one member in, by id, badge or name. Someone who is new to the scene arrives unassigned."""
    if [arrival.member, arrival.badge, arrival.name].count(None) != 2:
        raise Malformed("Give one of member, badge and name.")
    by = principal_of(request).name
    command = {"do": "check_in", **arrival.model_dump(exclude={"badge", "name"}, exclude_defaults=True)}
    if arrival.badge is not None:
        command["tag"] = f"badge:{arrival.badge.strip().lower().removeprefix('badge:')}"
    elif newcomer := _newcomer(arrival, cast(Board, service.read_board(incident_id))):
        service.submit(incident_id, {"do": "arrive", "members": [newcomer], "made_at": arrival.made_at}, by)
        command["member"] = newcomer["id"]
    elif arrival.name is not None:
        command["member"] = _walk_up_id(arrival)
    try:
        stored = service.submit(incident_id, command, by)
    except Asked as question:
        if arrival.badge is None:
            raise
        # Nobody may stay to answer, and the badge of a missing member is news whoever carries it.
        unverified = {name: value for name, value in command.items() if name != "key"} | {"unverified": True}
        service.submit(incident_id, unverified, by)
        raise Asked(f"{question} Command has been told that this badge is here.") from None
    # A badge that is new to the scene is entered first, and the check-in follows it.
    events = (row.entry.event for row in store.read(Incident.objects.get(id=incident_id), after=stored["seq"] - 1))
    member_id = next(event.member for event in events if isinstance(event, CheckedIn))
    member = service.read_member(incident_id, member_id)["member"]
    par = _par_number(cast(Board, service.read_board(incident_id)))
    return Welcome(**stored, par=par, name=member["name"], unassigned=member["unit"] is None)


def _par_number(board: Board) -> int:
    return board["par"]["number"] if board["par"] else 0


def _with_roster(here: list[Visitor]) -> list[Visitor]:
    """Those on scene, and then the rest of the roster."""
    riding = Riding()
    roster = {rider.member.number: _from_roster(rider, riding) for rider in riding.riders.values()}
    for visitor in here:
        if listed := roster.pop(visitor.id, None):
            visitor.about = listed.about
    return here + sorted(roster.values(), key=lambda visitor: (visitor.name, visitor.id))


def _from_roster(rider: Rider, riding: Riding) -> Visitor:
    member = rider.member
    usual = riding.lists.get(member.company_id or 0)
    about = [member.rank, f"Member of {usual.company.unit}" if usual else "", f"No. {member.number}"]
    return Visitor(
        id=member.number, name=member.name, unit=None, role=rider.person.role, about=" · ".join(filter(None, about))
    )


def _walk_up_id(arrival: Arrival) -> str:
    """The same for each retry, so that a walk-up arrives once."""
    return f"{WALK_UP}{sha256((arrival.key or uuid4().hex).encode(errors='replace')).hexdigest()[:10]}"


def _newcomer(arrival: Arrival, board: Board) -> dict[str, Any] | None:
    """What `arrive` takes, if this is someone who is not on scene yet."""
    member_id = arrival.member if arrival.name is None else _walk_up_id(arrival)
    if any(member["id"] == member_id for member in board["members"]):
        return None
    if arrival.name is None:
        people = (rider.person for rider in Riding().riders.values())
        return next((person.model_dump(mode="json") for person in people if person.id == member_id), None)
    # Taking one for the other could confirm someone who is inside, and taking both could count one person twice.
    on_scene = [member["name"] for member in board["members"]]
    for names, where in ((on_scene, "on scene"), (Member.objects.values_list("name", flat=True), "on the roster")):
        if namesake := next((name for name in names if name_search.could_mean(arrival.name, name)), None):
            raise Refused(f"{namesake} is {where}. Tap that name if it is you. If not, type more of yours.")
    return {"id": member_id, "name": arrival.name, "qualification": "unknown"}


def _visitors(board: Board) -> list[Visitor]:
    calling = bool(board["order"] or (board["par"] and board["par"]["ended_at"] is None))
    # Nobody can be the one that a stranger's tag or a head count stands for until they are named.
    return [_visitor(member, board["t"], calling) for member in board["members"] if not member["unnamed"]]


def _visitor(member: MemberRow, now: float, calling: bool) -> Visitor:
    heard_at = member["heard_at"]
    return Visitor(
        id=member["id"],
        name=member["name"],
        unit=member["unit"],
        role=member["role"],
        about="Not on the roster" if member["id"].startswith(WALK_UP) else f"No. {member['id']}",
        expected=member["owes_post"] or member["role"] in COMMAND_STAFF,
        heard=member["at_post"] and heard_at is not None and now - heard_at < STILL_NEAR_S,
        confirmed=calling and member["status"] == "confirmed",
        flagged=bool(member["flags"] or member["rests_on"]),
    )

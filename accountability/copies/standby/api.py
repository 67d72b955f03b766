"""Taking over, a browser's ticket, and the routes by which the computers of one home speak to each other."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from ninja import Body, Field, Router, Schema
from pydantic_core import to_json

from accountability.access.guards import allow, principal_of, public
from accountability.access.roles import PEOPLE, Role
from accountability.copies.backup.download import backup_response
from accountability.copies.standby import feeding, greeter, pairing, stranded, terms, tickets
from accountability.copies.standby.link import url_of
from accountability.copies.standby.wire import Greeting, Poll, Signed, Strays
from accountability.live import duty, receipts
from scanners.pairing.wire import Paired, PairRequest

router = Router(tags=["standby"])
PRIVATE: dict[str, Any] = {"include_in_schema": False}


class TookOver(Schema):
    term: int


class Ticket(Schema):
    ticket: str


class Keys(Schema):
    keys: list[str] = Field(max_length=500)


@router.post("/incidents/{int:incident_id}/lacking", auth=allow(Role.COMMAND, Role.CHECK_IN), response=Keys)
def lacking(request: HttpRequest, incident_id: int, sent: Body[Keys]) -> Keys:
    """Which of these commands' keys this server has never answered. Ask after a takeover or a restore."""
    return Keys(keys=receipts.unanswered(incident_id, sent.keys))


@router.post("/takeover", auth=allow(Role.COMMAND), response=TookOver)
def take_over(request: HttpRequest) -> TookOver:
    """Makes this standby the server. On the server it changes nothing."""
    if terms.take_over(principal_of(request).name):
        greeter.greet_peers()
    return TookOver(term=duty.current.term)


@router.get("/standby/ticket", auth=allow(*PEOPLE), response=Ticket)
def ticket(request: HttpRequest) -> Ticket:
    """What carries a browser's sign-in to the standby."""
    return Ticket(ticket=tickets.seal(vars(request)["access_secret"]))


@router.post("/standby/changes", auth=allow(Role.STANDBY), **PRIVATE)
def changes(request: HttpRequest, poll: Body[Poll]) -> HttpResponse:
    answer = feeding.answer(poll, principal_of(request), url_of(poll.address, _sender(request)))
    return HttpResponse(to_json(answer), content_type="application/json")


@router.post("/standby/seed", auth=allow(Role.STANDBY), **PRIVATE)
def seed(request: HttpRequest, poll: Body[Poll]) -> HttpResponseBase:
    feeding.check_alike(poll)
    feeding.start_log()
    return backup_response(request)


@router.post("/standby/pair", auth=None, response=Paired, **PRIVATE)
@public
def pair(request: HttpRequest, asked: Body[PairRequest]) -> Paired:
    return Paired(token=pairing.redeem(asked, _sender(request)))


@router.get("/standby/authority", auth=None, response=pairing.Vouched, **PRIVATE)
@public
def authority(request: HttpRequest) -> pairing.Vouched:
    return pairing.vouch()


@router.post("/standby/greeting", auth=None, response=Signed, **PRIVATE)
@public
def greeting(request: HttpRequest, message: Body[Signed]) -> Signed:
    theirs = message.open(Greeting)
    terms.hear(theirs, url_of(theirs.address, _sender(request)))
    return Signed.of(terms.greeting())


@router.post("/standby/strays", auth=None, **PRIVATE)
@public
def keep_stranded(request: HttpRequest, message: Body[Signed]) -> None:
    stranded.keep(message.open(Strays))


def _sender(request: HttpRequest) -> str:
    return str(request.META.get("REMOTE_ADDR", ""))

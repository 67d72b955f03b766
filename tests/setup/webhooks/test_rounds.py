import socket
from datetime import datetime, timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from accountability.core.errors import Refused
from accountability.live import duty, service
from accountability.setup.webhooks import queue, rounds
from accountability.setup.webhooks.models import Delivery, Endpoint
from accountability.setup.webhooks.post import post
from accountability.setup.webhooks.signing import new_secret
from accountability.storage.journal import clock

CREW = [{"id": "1", "name": "Zoë Ng", "role": "officer", "tags": []}, {"id": "2", "name": "Al Roy", "role": "driver"}]


@pytest.fixture
def endpoint(db, dispatch):
    return Endpoint.objects.create(name="CAD", url=dispatch.url, secret=new_secret())


@pytest.fixture
def do(endpoint):
    incident = service.open_incident("House fire", "12 Elm St", "general", "BC1")

    def submit(do, **fields):
        service.submit(incident.id, {"do": do, **fields}, "BC1")
        incident.refresh_from_db()
        return incident.seq

    submit("arrive", unit="E1", members=CREW)
    return submit


@pytest.fixture
def closed_port():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}/"


def deliver(waited=False):
    if waited:
        Delivery.objects.update(due_s=0)
    for endpoint_id in rounds.due_endpoints():
        rounds.run_round(endpoint_id)


def test_dispatch_hears_of_the_order_the_mayday_and_when_the_par_completed(do, dispatch, endpoint):
    do("order", kind="evacuation")
    do("mayday", member="1")
    do("resolve_mayday", member="1", outcome="Walked out")
    do("confirm", member="2")
    do("complete")
    do("allow_reentry", mode="offensive")
    deliver()
    assert dispatch.types == ["order.given", "mayday.declared", "mayday.resolved", "par.completed", "reentry.allowed"]
    order, mayday, _, par, _ = dispatch.taken
    assert (order["data"]["kind"], order["incident"]["address"], order["by"]) == ("evacuation", "12 Elm St", "BC1")
    assert mayday["summary"] == "Mayday: Zoë Ng, E1."
    assert par["data"] == {"par": 1, "reason": None, "members": 2, "missing": []}
    assert abs(datetime.fromisoformat(par["timestamp"]) - timezone.now()) < timedelta(minutes=5)
    assert set(dispatch.signed_with(endpoint.secret)) == {True}
    assert set(dispatch.signed_with(new_secret())) == {False}


def test_a_par_closed_short_is_never_announced_as_complete(do, dispatch):
    do("order", kind="evacuation")
    do("confirm", member="1")
    with pytest.raises(Refused):
        do("complete")
    do("close_par", reason="Search under way")
    deliver()
    assert dispatch.types == ["order.given", "par.incomplete"]
    assert dispatch.taken[1]["data"]["missing"] == [{"id": "2", "name": "Al Roy", "unit": "E1"}]


def test_a_mistake_is_taken_back_only_if_it_was_announced(do, dispatch):
    do("undo", entry=do("assign", unit="E1", division="Division 1", task="Attack"))
    declared = do("mayday", member="1")
    do("undo", entry=declared)
    deliver()
    assert dispatch.types == ["mayday.declared", "entry.undone"]
    assert dispatch.taken[1]["data"] == {"seq": declared}


def test_an_entry_that_is_rolled_back_sends_nothing(do):
    with transaction.atomic():
        do("mayday")
        assert Delivery.objects.exists()
        transaction.set_rollback(True)
    assert not Delivery.objects.exists()


def test_a_failure_waits_and_is_retried_under_the_same_id(do, dispatch):
    dispatch.answer = lambda message: 503
    do("mayday")
    before = clock.now()
    deliver()
    assert Delivery.objects.get().due_s >= before + 1
    dispatch.answer = lambda message: 200
    deliver(waited=True)
    deliver(waited=True)
    assert len(dispatch.requests) == 2
    assert len({(headers["webhook-id"], body) for headers, body in dispatch.requests}) == 1


def test_messages_keep_their_order_through_an_outage_and_never_wait_over_half_a_minute(do, dispatch, closed_port):
    Endpoint.objects.update(url=closed_port)
    do("order", kind="evacuation")
    do("mayday")
    for _ in range(8):
        deliver(waited=True)
    assert [delivery.attempts for delivery in Delivery.objects.all()] == [8, 0]
    assert Delivery.objects.first().due_s <= clock.now() + 30
    Endpoint.objects.update(url=dispatch.url)
    do("close_par", reason="Search")
    deliver()  # news does not wait out the pause
    assert dispatch.types == ["order.given", "mayday.declared", "par.incomplete"]


@pytest.mark.parametrize("status", [302, 422, 500])
def test_a_message_that_dispatch_will_not_take_does_not_hold_up_a_mayday_for_long(do, dispatch, status):
    dispatch.answer = lambda message: status if message["type"] == "order.given" else 200
    do("order", kind="evacuation")
    do("mayday")
    for _ in range(3):
        assert dispatch.types == []
        deliver(waited=True)
    assert dispatch.types == ["mayday.declared"]
    assert Delivery.objects.first().outcome.startswith(f"Answered {status}")


def test_an_endpoint_is_left_to_the_worker_that_holds_it_until_that_one_is_overdue(do, dispatch, endpoint):
    do("mayday")
    Endpoint.objects.update(holder="another", held_until_s=clock.now() + 600)
    rounds.run_round(endpoint.id)
    assert dispatch.requests == []
    Endpoint.objects.update(held_until_s=clock.now())
    deliver()
    assert dispatch.types == ["mayday.declared"]


def test_a_day_old_message_is_abandoned_until_a_person_retries_it(do, dispatch, endpoint):
    do("mayday")
    Delivery.objects.update(give_up_s=clock.now())
    deliver()
    assert (Delivery.objects.get().state, dispatch.requests) == ("abandoned", [])
    queue.retry(endpoint)
    deliver()
    assert dispatch.types == ["mayday.declared"]


def test_only_old_and_settled_messages_are_forgotten(do):
    do("mayday")
    deliver()
    do("order", kind="evacuation")
    Delivery.objects.update(created_at=timezone.now() - timedelta(days=31))
    rounds.forget_old_deliveries()
    assert Delivery.objects.get().message["type"] == "order.given"


def test_an_endpoint_that_never_answers_is_given_up_on(dispatch):
    dispatch.answer = lambda message: None
    outcome = post(dispatch.url, new_secret(), "msg_1", "{}", timeout_s=0.2)
    assert (outcome.delivered, outcome.words) == (False, "No answer in 0.2 s")


def test_dispatch_is_told_nothing_of_a_practice_incident(endpoint):
    incident = service.open_incident("Drill", "", "general", "BC1", practice=True)
    service.submit(incident.id, {"do": "mayday"}, "BC1")
    assert not Delivery.objects.exists()


def test_a_message_keeps_the_term_of_the_server_that_recorded_it(do, dispatch, monkeypatch):
    do("order", kind="evacuation")
    monkeypatch.setattr(duty, "current", duty.Duty(term=2))
    do("mayday", member="1")
    deliver()
    assert [message["term"] for message in dispatch.taken] == [1, 2]

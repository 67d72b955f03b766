"""What each message says, from a real scene and its journal."""

import pytest

from accountability.setup.webhooks.models import Delivery, Endpoint
from tests.records.story import Story


@pytest.fixture
def story(db):
    Endpoint.objects.create(name="County", url="http://127.0.0.1:1/never-posted-to")
    story = Story()
    story.untagged(10, "E1", {"1": "Ann Li"})
    story.do(20, "assign", unit="E1", division="Division 1", zone="hazard", building="Exposure B")
    return story


def told():
    return [delivery.message for delivery in Delivery.objects.all()]


def test_an_order_and_its_end_name_their_building(story):
    story.do(30, "order", kind="evacuation", building="Exposure B")
    story.do(40, "report", unit="E1", count=1, zone="outside")
    story.do(50, "complete")
    story.do(60, "allow_reentry", building="Exposure B")
    order, _, reentry = told()
    assert order["summary"].endswith("ordered for all units in Exposure B.")
    assert reentry["summary"] == "The order for Exposure B is ended, and crews may go back in there."
    assert order["data"]["building"] == reentry["data"]["building"] == "Exposure B"


def test_each_message_of_a_mayday_names_its_member_and_a_transport_ends_it(story):
    story.do(30, "mayday")
    story.do(40, "update_mayday", mayday=story.scene.board(40)["maydays"][0]["id"], member="1")
    story.do(50, "resolve_mayday", member="1", outcome="Found", out=False)
    story.do(60, "mayday", member="1")
    story.do(70, "transport", member="1", to="County General")
    _, *named = told()
    assert [each["type"].removeprefix("mayday.") for each in named] == ["updated", "resolved", "declared", "resolved"]
    assert all("Ann Li, E1" in each["summary"] and each["data"]["name"] == "Ann Li" for each in named)
    assert (named[-1]["data"]["outcome"], named[-1]["data"]["ending"]) == ("Taken to County General", "transported")


def test_a_late_tap_carries_the_time_at_which_it_was_made(story):
    story.do(200, "mayday", member="1", made_at=60)
    assert told()[0]["timestamp"] == "2026-03-14T23:56:00.000-05:00"


def test_undoing_a_tap_takes_back_whichever_of_its_parts_was_sent(story):
    tap = story.do(30, "together", commands=[{"do": "note", "text": "Garbled"}, {"do": "mayday", "member": "1"}])
    story.do(40, "undo", entry=tap)
    declared, undone = told()
    assert (undone["type"], undone["data"]) == ("entry.undone", {"seq": declared["seq"]})

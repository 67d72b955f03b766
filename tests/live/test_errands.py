"""What one incident, or the roster, does to another's board."""

import pytest

from accountability.core.errors import Refused
from accountability.live import service, taps
from accountability.live.engine import Engine
from accountability.live.incidents.memory import StillLoading
from accountability.roster.models import Company, Member, Tag
from accountability.storage.ingest.intake import PostedBatch
from accountability.storage.journal import clock
from accountability.storage.journal.models import Line
from scanners.wire import Batch
from tests.support.posting import TAG, WELL_INSIDE, member


def opened(practice=False):
    return service.open_incident("Another fire", "", "general", "Chief", practice).id


def do(incident, do, **fields):
    return service.submit(incident, {"do": do, **fields}, "Chief")


def warnings(incident):
    found = service.read_board(incident)["alerts"]
    return {alert["kind"]: alert for alert in found if alert["kind"] in ("gap", "two_incidents", "tag_reissued")}


def test_a_board_whose_portal_is_taken_for_another_incident_says_so(door_and_incident):
    door, first = door_and_incident
    do(opened(), **door.placings()[0])
    assert set(warnings(first)) == {"gap"}


def test_a_receiver_that_is_taken_and_given_back_stays_placed(door_and_incident):
    door, first = door_and_incident
    second = opened()
    do(second, **door.placings()[0])
    do(first, **door.placings()[0])
    assert [len(service.read_board(id)["receivers"]) for id in (first, second)] == [2, 0]


def test_a_company_at_two_incidents_is_announced_on_both(door_and_incident):
    first, second, practice = door_and_incident[1], opened(), opened(practice=True)
    do(practice, "arrive", unit="E1", count=2)
    do(second, "arrive", unit="L2", count=2)
    assert [warnings(id) for id in (first, second, practice)] == [{}, {}, {}]
    do(second, "arrive", unit="E1", count=2)
    assert "Another fire" in warnings(first)["two_incidents"]["text"]
    assert "House fire" in warnings(second)["two_incidents"]["text"]


def test_a_company_that_was_released_may_go_to_the_next_fire(door_and_incident):
    first, second = door_and_incident[1], opened()
    do(first, "release", unit="E1")
    do(second, "arrive", unit="E1", count=2)
    assert [warnings(first), warnings(second)] == [{}, {}]


def test_a_practice_cannot_take_a_real_receiver(door_and_incident):
    with pytest.raises(Refused, match="simulated"):
        do(opened(practice=True), **door_and_incident[0].placings()[0])


def test_a_tag_on_scene_that_the_roster_reissues_is_announced_once(later):
    company = Company.objects.create(unit="E1")
    ann, bo = (Member.objects.create(number=name, name=name, company=company) for name in ("Ann Lee", "Bo Diaz"))
    tag, incident = Tag.objects.create(identifier=TAG, member=ann), opened()
    do(incident, "arrive", unit="E1")
    ann.rank = "Captain"
    ann.save()
    assert warnings(incident) == {}
    tag.member = bo
    tag.save()
    alert = warnings(incident)["tag_reissued"]
    assert "Ann Lee's tag" in alert["text"] and "Bo Diaz" in alert["text"]
    assert '"event":"tag_marked_lost"' in "".join(Line.objects.values_list("text", flat=True))
    do(incident, "acknowledge", notice=alert["notice"])
    assert warnings(incident) == {}


def test_a_long_journal_that_is_still_loading_holds_up_no_other_incident_and_misses_nothing(door_and_incident, later):
    door, long = door_and_incident
    engine = Engine(slice_s=-1)  # an entry at a time
    today = opened()
    while today not in engine.memory.incidents:
        engine.load(today)
    for _ in range(12):
        later(0.5)
        engine.ingest([PostedBatch(Batch(**door.batch(WELL_INSIDE)), 1, "Node", clock.now())])
    engine.command(today, door.placings()[1], "Chief")
    with pytest.raises(StillLoading):
        engine.current(long)
    while long not in engine.memory.incidents:
        engine.load(long)
    board = engine.current(long).scene.board(0)
    assert (member(board)["place"], [row["id"] for row in board["receivers"]]) == ("inside", ["a-in"])


def test_an_incident_at_its_limit_of_members_takes_no_more_arrivals_but_still_a_mayday(door_and_incident, monkeypatch):
    monkeypatch.setattr(taps, "MOST_MEMBERS", 2)
    with pytest.raises(Refused, match="at most 2 members"):
        do(door_and_incident[1], "arrive", unit="L2", count=1)
    do(door_and_incident[1], "mayday")

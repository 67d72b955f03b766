import pytest

from accountability.core.errors import Malformed, Refused
from accountability.live import service
from accountability.storage.ingest.models import Receiver
from accountability.storage.journal.models import Incident
from tests.support.posting import member


@pytest.fixture
def do(door_and_incident):
    return lambda do, incident=door_and_incident[1], **fields: service.submit(incident, {"do": do, **fields}, "Chief")


def test_a_retried_key_gets_the_first_answer_and_applies_once(do, door_and_incident):
    assert do("mayday", key="tap") == do("mayday", key="tap")
    assert len(service.read_board(door_and_incident[1])["maydays"]) == 1


def test_a_late_copy_of_a_refused_tap_is_still_refused(do):
    do("order", kind="evacuation")
    with pytest.raises(Refused):
        do("complete", key="tap")
    do("report", unit="E1", count=2)
    with pytest.raises(Refused):
        do("complete", key="tap")
    do("complete", key="a new tap")


def test_a_key_reused_for_another_command_is_refused_and_not_taken_for_done(do):
    do("note", text="Utilities off", key="tap")
    with pytest.raises(Refused, match="different command"):
        do("mayday", key="tap")


def test_a_malformed_command_does_not_use_up_its_key(do):
    with pytest.raises(Malformed):
        do("note", key="tap")
    do("note", text="Mended", key="tap")


@pytest.mark.parametrize("key", ["", 7, ["a"], "k" * 201])
def test_a_key_is_short_text(do, key):
    with pytest.raises(Malformed, match=r"^key: "):
        do("mayday", key=key)


def test_a_deadline_that_has_passed_is_journalled_even_by_a_refused_command(do, later):
    before = do("order", kind="evacuation")["seq"]
    later(121)
    with pytest.raises(Refused):
        do("complete")
    assert "time_ran_out" in "".join(Incident.objects.get().lines.filter(seq__gt=before).values_list("text", flat=True))


def test_placing_a_receiver_in_another_incident_takes_it_from_the_first(do, door_and_incident):
    door, first = door_and_incident
    second = service.open_incident("Another fire", "", "general", "Chief").id
    do(incident=second, **door.placings()[0])
    placed = {id: [row["id"] for row in service.read_board(id)["receivers"]] for id in (first, second)}
    assert placed == {first: ["a-out"], second: ["a-in"]}
    assert Receiver.objects.get(id="a-in").incident_id == second


def test_closing_frees_the_receivers_and_stops_the_board(do, door_and_incident, later):
    do("close")
    board = service.read_board(door_and_incident[1])
    later(3600)
    assert service.read_board(door_and_incident[1]) == board
    assert board["closed"] and member(board)["name"] == "Ana Reyes"
    assert not Receiver.objects.exclude(incident=None).exists()
    with pytest.raises(Refused):
        do("mayday")


def test_a_tap_sent_again_after_a_takeover_is_the_same_command(do):
    assert do("mayday", key="tap") == do("mayday", key="tap", made_at=0.0, term=1)


def test_a_closed_incident_still_gives_its_members(do, door_and_incident):
    do("close")
    assert service.read_member(door_and_incident[1], "101")["member"]["name"] == "Ana Reyes"
    with pytest.raises(Refused):
        service.read_member(door_and_incident[1], "nobody")

from accountability.live import service
from accountability.setup.kits.editing import save_kit
from accountability.setup.kits.models import Kit, Walk
from accountability.storage.journal import store
from accountability.tracking.calibration import Calibration


def place(client, incident_id, kit_id, **fields):
    return client.post(f"/api/v1/incidents/{incident_id}/kit", {"kit": kit_id, **fields}, "application/json")


def calibrate(calibration, inside="a-in", outside="a-out", state=Walk.State.PASSED):
    Walk.objects.create(inside=inside, outside=outside, started_clock=0, state=state, calibration=calibration)


def placed(incident):
    return {
        row["id"]: (row["role"], row["post"], row["calibrated"]) for row in service.read_board(incident.id)["receivers"]
    }


def test_the_usual_kit_is_listed_first(officer, kit):
    save_kit(Kit(), "Annex", False, [("z", "zone", "Rehab")])
    assert [each["name"] for each in officer.get("/api/v1/kits").json()] == ["Battalion 1", "Annex"]
    save_kit(Kit(), "Tower", True, [("z", "zone", "Rehab")])
    kits = officer.get("/api/v1/kits").json()
    assert [(each["name"], each["usual"]) for each in kits] == [
        ("Tower", True),
        ("Annex", False),
        ("Battalion 1", False),
    ]
    assert kits[0]["receivers"] == [{"id": "z", "role": "zone", "post": "Rehab", "calibrated": False}]


def test_one_request_places_every_receiver_with_its_portals_calibration(officer, kit, incident):
    kit.receivers.create(receiver="cp", role="command_post", post="Command post")
    calibrate(Calibration().to_json())
    calibrate(None, state=Walk.State.REFUSED)
    answer = place(officer, incident.id, kit.id).json()
    assert placed(incident) == {
        "a-in": ("inside", "Side A", True),
        "a-out": ("outside", "Side A", True),
        "cp": ("command_post", "Command post", False),
    }
    assert answer["warnings"] == []
    assert answer["seq"] <= service.read_board(incident.id)["seq"]


def test_a_calibration_is_not_used_for_the_same_pair_the_other_way_round(officer, kit, incident):
    calibrate(Calibration().to_json(), inside="a-out", outside="a-in")
    place(officer, incident.id, kit.id)
    assert placed(incident)["a-in"] == ("inside", "Side A", False)


def test_a_retry_adds_nothing_and_does_not_move_a_receiver_back(officer, kit, incident):
    first = place(officer, incident.id, kit.id, key="tap").json()
    service.submit(incident.id, {"do": "receiver", "id": "a-in", "role": "inside", "post": "Side C"}, "Test")
    assert place(officer, incident.id, kit.id, key="tap").json() == first
    assert placed(incident)["a-in"][1] == "Side C"
    incident.refresh_from_db()
    assert sum(stored.entry.to_json()["event"] == "receiver_placed" for stored in store.read(incident)) == 3


def test_half_a_portal_and_a_newer_calibration_are_placed_with_a_warning(officer, kit, incident):
    kit.receivers.create(receiver="c-out", role="outside", post="Side C")
    calibrate({"version": 9999})
    warnings = place(officer, incident.id, kit.id).json()["warnings"]
    assert set(placed(incident)) == {"a-in", "a-out", "c-out"}
    assert "newer Parboard" in warnings[0]
    assert "Side C has no inside receiver" in warnings[1]


def test_taking_a_receiver_from_another_open_incident_is_said(officer, kit, incident):
    other = service.open_incident("Other fire", "3 Oak Street", "general", "Test")
    service.submit(other.id, {"do": "receiver", "id": "a-in", "role": "inside", "post": "Side A"}, "Test")
    answer = place(officer, incident.id, kit.id).json()
    assert answer["placed"] == ["a-in", "a-out"]
    assert answer["warnings"] == [f"a-in was taken from incident {other.number}, which is still open."]


def test_a_closed_or_missing_incident_and_a_missing_kit_are_refused(officer, kit, incident):
    assert place(officer, incident.id, kit.id + 1).status_code == 404
    assert place(officer, incident.id + 1, kit.id).status_code == 404
    service.submit(incident.id, {"do": "close"}, "Test")
    assert place(officer, incident.id, kit.id).status_code == 409

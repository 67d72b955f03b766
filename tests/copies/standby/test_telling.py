"""What boards are told of the other copies."""

from accountability.copies.standby import stranded
from accountability.copies.standby.wire import Strays
from accountability.live import duty, service
from accountability.storage.journal import clock


def test_a_stick_in_step_does_not_speak_for_a_lost_standby(db):
    now = clock.now()
    copies = duty.Copy("Standby", "", now + 60, now + 60), duty.Copy("Standby"), duty.Copy("USB copy", "", now + 60)
    view = duty.Duty(copies=copies).view()
    assert view["label"] == "Standby 2 lost; Standby 1 in step; USB copy in step"
    assert [copy["state"] for copy in view["copies"]] == ["lost", "in_step", "in_step"]


def test_the_old_servers_alert_names_every_mayday_and_missing_member_first(db):
    old = service.open_incident("House fire", "", "general", "Test")
    crew = [{"id": str(n), "name": name} for n, name in enumerate(["Ana Reyes", "Bo Lund", "Cy Park", "Di Okoro"])]
    taps = [
        {"do": "arrive", "unit": "E1", "members": crew},
        *({"do": "note", "text": f"Routine {number}"} for number in range(3)),
        {"do": "missing", "member": "3"},
        *({"do": "mayday", "member": str(number)} for number in range(3)),
    ]
    for tap in taps:
        service.submit(old.id, tap, "Chief")
    stranded.keep(Strays(entries=list(stranded.entries({old.id: 1}))))
    (text,) = [alert["text"] for alert in service.read_board(old.id)["alerts"] if alert["kind"] == "old_server"]
    places = [text.index(name) for name in ("Ana Reyes", "Bo Lund", "Cy Park", "Di Okoro", "and 4 more")]
    assert places == sorted(places) and "Routine" not in text


def test_a_sender_learns_which_of_its_keys_were_never_answered(program_as):
    here, elsewhere = (service.open_incident(name, "", "general", "Test") for name in ("House", "Barn"))
    service.submit(here.id, {"do": "mayday", "key": "kept"}, "Chief")
    service.submit(elsewhere.id, {"do": "mayday", "key": "other"}, "Chief")
    asked = {"keys": ["lost", "kept", "other"]}
    answer = program_as("check-in").post(f"/api/v1/incidents/{here.id}/lacking", asked, "application/json")
    assert answer.json() == {"keys": ["lost", "other"]}

"""What is wrong with a tag reaches the board from a node's batches."""

from accountability.live import service
from accountability.storage.journal import clock

TAGS = {name: f"mac:c0:00:00:00:00:0{n}" for n, name in enumerate(("slow", "flat", "sound"))}
EVERY_S = {"slow": 2.5, "flat": 0.25, "sound": 0.25}


def test_a_tag_heard_less_than_once_a_second_and_a_low_battery_raise_alerts(officer, node, kit, incident, pass_time):
    officer.post(f"/api/v1/incidents/{incident.id}/kit", {"kit": kit.id}, "application/json")
    members = [{"id": name, "name": name, "tags": [tag]} for name, tag in TAGS.items()]
    service.submit(incident.id, {"do": "arrive", "unit": "E1", "members": members}, "Test")
    for _ in range(18):
        since = clock.now()
        pass_time(2.5)
        sightings = [
            [receiver, tag, rssi_dbm, since + n * EVERY_S[name]]
            for name, tag in TAGS.items()
            for n in range(round(2.5 / EVERY_S[name]))
            for receiver, rssi_dbm in (("a-in", -55), ("a-out", -75))
        ]
        node.report(sightings, since=since, batteries={TAGS["flat"]: 2200, TAGS["sound"]: 3000})
    alerts = {(alert["kind"], alert["subject"]) for alert in service.read_board(incident.id)["alerts"]}
    assert alerts == {("slow_tag", "slow"), ("low_battery", "flat")}

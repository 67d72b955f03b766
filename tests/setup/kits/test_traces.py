import csv
import io

from accountability.cli import main
from accountability.live import service
from accountability.storage.journal import clock
from accountability.tracking.calibration import Calibration
from tests.setup.kits import walker


def place(incident, id, role, post, **fields):
    service.submit(incident.id, {"do": "receiver", "id": id, "role": role, "post": post, **fields}, "Test")


def download(client, incident, name):
    return client.get(f"/kits/traces/{incident.id}/{name}").getvalue().decode()


def test_an_incidents_trace_replays_to_the_crossings_that_were_walked(
    client_as, node, incident, pass_time, tmp_path, capsys
):
    for id, role in (("a-in", "inside"), ("a-out", "outside")):
        place(incident, id, role, "Side A", calibration=Calibration().to_json())
    sightings, marks = walker.walk()
    zero = clock.now()
    pass_time(marks[-1][0])
    rows = [[*sighting[:3], zero + sighting.at] for sighting in sightings]
    cut = next(n for n in range(300, len(rows)) if rows[n][3] != rows[n - 1][3])
    node.report(rows[cut:])
    node.report(rows[:cut])  # a backlog

    viewer = client_as("viewer")
    trace, calibration = tmp_path / "trace.csv", tmp_path / "calibration.json"
    trace.write_text(download(viewer, incident, "1.csv"))
    calibration.write_text(download(viewer, incident, "1.json"))
    exported = list(csv.DictReader(io.StringIO(trace.read_text())))
    assert [(row["side"], int(row["rssi"])) for row in exported] == [
        ("inside" if s.receiver == "a-in" else "outside", s.rssi_dbm) for s in sorted(sightings, key=lambda s: s.at)
    ]
    assert main(["portal", "replay", "--calibration", str(calibration), str(trace)]) == 0
    places = [row["place"] for row in csv.DictReader(io.StringIO(capsys.readouterr().out))]
    assert (places.count("outside"), places[-1]) == (3, "inside")


def test_each_portal_has_what_its_receivers_heard_while_they_stood_there(officer, node, incident, pass_time):
    tag = 'badge:=a,"b"'
    place(incident, "a-in", "inside", "Side A")
    place(incident, "a-out", "zone", "Rehab")
    pass_time(1)
    node.report([["a-in", tag, -51, clock.now()], ["a-out", tag, -52, clock.now()]])
    pass_time(1)
    place(incident, "a-in", "outside", 'Side "C"/\u00e9')
    pass_time(1)
    node.report([["a-in", tag, -53, clock.now()]])

    def rows(name):
        return [row[1:] for row in csv.reader(io.StringIO(download(officer, incident, name)))][1:]

    assert (rows("1.csv"), rows("2.csv")) == ([[tag, "inside", "-51"]], [[tag, "outside", "-53"]])
    assert f'{incident.number}-side-ce.csv"' in officer.get(f"/kits/traces/{incident.id}/2.csv")["Content-Disposition"]
    assert {officer.get(f"/kits/traces/{incident.id}/{name}").status_code for name in ("0.csv", "3.csv", "1.json")} == {
        404
    }


def test_the_page_says_when_a_receiver_was_down(officer, node, incident, pass_time):
    place(incident, "a-in", "inside", "Side A")
    node.report()
    assert "went down" not in officer.get(f"/kits/traces/{incident.id}/").text
    pass_time(1)
    node.report(down=["a-in"])
    assert "<code>a-in</code> went down" in officer.get(f"/kits/traces/{incident.id}/").text

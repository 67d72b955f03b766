"""Every record, form, export and webhook agrees with who was really where, and with which company.

The officer is careful, so the journal was told the truth, if some seconds late. A stay is therefore compared at its
middle, and only if it is long enough to have one.
"""

import csv
import io
from datetime import datetime

import pytest
from django.db import transaction

from accountability.records.neris.known import known
from accountability.records.record import read_record
from accountability.setup.webhooks.models import Delivery, Endpoint
from accountability.storage.journal import clock, store
from tests.fires.stories import play_fire

LONG_ENOUGH_S = 120
LATEST_S = 90  # from an act to the tap or the tag that records it


class Truth:
    def __init__(self, fire, record):
        self.lines, self.end_t = fire.truth, record.times.end_t
        self._agencies = {name: unit.agency for name, unit in fire.server.scene.incident.units.items()}

    def company(self, unit):
        """The board puts an agency's name before a company's only where it must."""
        agency = self._agencies.get(unit)
        return f"{agency} {unit}" if agency and not unit.startswith(agency) else unit

    def stays(self, id):
        ends = [*(line.since for line in self.lines[id][1:]), self.end_t]
        return list(zip(self.lines[id], ends, strict=True))

    def around(self, id, since, until):
        return [line for line, end in self.stays(id) if line.since - LATEST_S <= until and end + LATEST_S >= since]

    def came(self):
        """But for a stranger, who is in no company, and whom the board knows only if a portal heard their tag."""
        return {id for id in self.lines if self.served_in(id)}

    def served_in(self, id):
        return {line.company for line in self.lines[id] if line.company and line.zone != "away"}


def stored(fire):
    first, *rest = fire.server.journal
    with transaction.atomic():
        incident = store.start(first, first.event.name, first.event.address, "general", clock.now())
        store.append(incident, rest, 0, closing=True)
    return incident


def rows(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def check_places(truth, places, seconds):
    for id in truth.came():
        stints = [row for row in places if row["member_id"] == id and row["stint"]]
        for line, end in truth.stays(id):
            middle = (max(line.since, 0) + end) / 2
            if line.zone in ("hazard", "indoors") and end - max(line.since, 0) > LONG_ENOUGH_S:
                then = [row for row in stints if seconds(row["from"]) <= middle < seconds(row["to"])]
                assert [(truth.company(row["unit"]), row["division"], row["zone"]) for row in then] == [line[1:]], id
        for row in stints:
            since, until = seconds(row["from"]), seconds(row["to"])
            if until - since > LONG_ENOUGH_S:
                really = {(line.company, line.zone) for line in truth.around(id, since, until)}
                assert (truth.company(row["unit"]), row["zone"]) in really, (id, row)


def check_people(truth, people, attendance, places):
    assert {row["member_id"] for row in people} <= set(truth.lines)
    people = [row for row in people if row["companies"]]
    assert {row["member_id"] for row in people if row["arrived"]} == truth.came()
    assert {row["member_id"] for row in attendance if row["on_scene"] == "yes"} == truth.came()
    by_id = {row["member_id"]: row for row in attendance}
    for row in people:
        id = row["member_id"]
        assert {truth.company(unit) for unit in row["companies"].split("; ")} == truth.served_in(id)
        for zone, name in (("hazard", "hazard_zone"), ("indoors", "indoors")):
            in_places_s = sum(float(p["duration_s"]) for p in places if (p["member_id"], p["zone"]) == (id, zone))
            assert float(row[f"{name}_s"]) == pytest.approx(in_places_s, abs=2)
            assert float(by_id[id][f"{name}_min"]) == pytest.approx(in_places_s / 60, abs=0.1)


def check_forms(truth, record, resources_of):
    came_with = [next(line.company for line in truth.lines[id] if line.company) for id in truth.came()]
    sizes = {company: came_with.count(company) for company in came_with}
    assert {truth.company(unit.unit): unit.staffing for unit in known(record).units} == sizes
    checked_in = [truth.company(check_in.unit) for check_in in record.check_ins for _ in range(check_in.count)]
    assert sorted(checked_in) == sorted(came_with)
    moved = (person for person in record.people if len(person.companies) > 1)
    unit = next(moved, record.people[0]).came_with
    resources = resources_of(unit)
    listed = {id for id in truth.lines if f"Member {id} " in resources}
    assert listed == {id for id in truth.lines if truth.company(unit) in truth.served_in(id)}


def check_webhooks(truth, record, seconds):
    messages = [delivery.message for delivery in Delivery.objects.all()]
    taken_back = {each["data"]["seq"] for each in messages if each["type"] == "entry.undone"}
    standing = set()
    for each in (each for each in messages if each["seq"] not in taken_back):
        data, at = each["data"], seconds(each["timestamp"])
        assert at == pytest.approx(record.lines[each["seq"] - 1].at, abs=30)
        if each["type"] == "mayday.declared":
            standing.add(data["mayday"])
        elif each["type"] == "mayday.resolved":
            standing.remove(data["mayday"])
        elif each["type"] == "par.completed":
            assert data["members"] == len(record.pars[data["par"] - 1].members)
        if each["type"].startswith("mayday") and data["member"]:
            assert data["name"] == f"Member {data['member']}"
            assert truth.company(data["unit"]) in {line.company for line in truth.around(data["member"], at, at)}
    assert standing == set()
    assert [each["type"] for each in messages].count("order.given") == sum(bool(par.order) for par in record.pars)


@pytest.mark.parametrize("seed", [4, 5, 7])
def test_all_that_is_made_from_a_fire_agrees_with_what_happened(seed, db, get, pages_of, client_as):
    Endpoint.objects.create(name="County", url="http://127.0.0.1:1/never-posted-to")
    fire = play_fire(seed, officer="careful")
    incident = stored(fire)
    record = read_record(incident)
    truth, places = Truth(fire, record), rows(get(incident, "places.csv"))

    def seconds(moment):
        return (datetime.fromisoformat(moment) - incident.opened_at).total_seconds()

    def resources_of(unit):
        return " ".join(pages_of(incident, "ics-214.pdf", unit=unit)).partition("7. Activity Log")[0]

    attendance = rows(client_as("command").get("/records/attendance.csv"))
    check_places(truth, places, seconds)
    check_people(truth, rows(get(incident, "people.csv")), attendance, places)
    check_forms(truth, record, resources_of)
    check_webhooks(truth, record, seconds)

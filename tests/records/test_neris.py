import pytest

from accountability.records.neris import terms
from accountability.records.neris.known import address_in_parts
from tests.records.story import Story

ANSWERS = {
    "department_neris_id": "FD00000001",
    "incident_type": "FIRE||STRUCTURE_FIRE||ROOM_AND_CONTENTS_FIRE",
    "state": "IL",
    "call_answered": "23:50:05",
    "call_create": "23:50:40",
    "suppression_complete": "00:15",
}


@pytest.fixture(scope="module")
def neris():
    from neris_api_client import models  # which takes seconds

    return models


@pytest.fixture
def fire(db):
    """It opens at 23:55."""
    story = Story(address="12B N Elm St, Dunlow")
    story.do(0, "call", call_number="26-0107")
    story.do(0, "time_of_call", ago_s=300)
    story.untagged(0, "E1", {"1": "Ann Li", "2": "Bo Roy"})
    story.do(0, "first_arrival", ago_s=60)
    for unit in ("L2", "E5"):
        story.do(1, "arrive", unit=unit, count=3, zone="away")
    story.do(60, "assign", unit="E1", division="Division 1", zone="hazard")
    story.do(120, "assign", unit="L2", division="Side A", zone="outside", rescue=True)
    story.do(130, "arrive", unit="E32", count=4, agency="Riverton")
    story.do(140, "release", unit="E5")
    story.do(180, "benchmark", name="water_on_fire")
    story.do(190, "undo", entry=story.do(185, "benchmark", name="under_control"))
    story.do(200, "mayday", member="1")
    story.do(210, "resolve_mayday", member="1", outcome="Button pressed", false_alarm=True)
    story.mayday = story.do(360, "mayday", member="2")
    story.do(370, "deploy_rit", mayday=story.scene.board(370)["maydays"][0]["id"], unit="L2")
    story.do(480, "resolve_mayday", member="2", outcome="Carried out", out=True)
    for unit, count in (("E1", 2), ("L2", 3)):
        story.do(500, "assign", unit=unit, division="Rehab", zone="outside", count=count)
    story.do(600, "move", member="L2-1", unit="E1")
    story.do(900, "release", unit="L2")
    story.do(1800, "close")
    return story


@pytest.fixture
def answer(fire, client_as):
    chief, path = client_as("command"), f"/records/{fire.incident.id}/neris"
    rescue = {f"rescue-{fire.mayday}": "RESCUED_BY_FF_RIT", f"removal-{fire.mayday}": "REMOVAL_FROM_STRUCTURE"}
    return lambda changes: chief.post(path, chief.get(path).context["form"].initial | ANSWERS | rescue | changes)


def test_the_file_is_valid_and_says_what_happened(fire, answer, get, neris):
    waiting = get(fire.incident, "neris.json")
    assert (waiting.status_code, "department_neris_id" in waiting.json()["missing"]) == (409, True)
    assert answer({f"casualty-{fire.mayday}": "INJURED_NONFATAL"}).status_code == 302
    file = get(fire.incident, "neris.json").json()
    neris.IncidentPayload.model_validate(file)

    def clock(response, name):
        return response.get(name, "")[8:19]

    times = ("on_scene", "unit_clear", "canceled_enroute")
    units = file["dispatch"]["unit_responses"]
    assert [(u["reported_unit_id"], u["staffing"], *(clock(u, name) for name in times)) for u in units] == [
        ("E1", 2, "14T23:54:00", "15T00:25:00", ""),
        ("L2", 3, "14T23:57:00", "15T00:10:00", ""),
        ("E5", 3, "", "", "14T23:57:20"),
        ("E32", 4, "14T23:57:10", "15T00:25:00", ""),
    ]
    assert file["unit_responses"] == units[:3]
    assert (file["dispatch"]["incident_number"], clock(file["dispatch"], "call_arrival")) == ("26-0107", "14T23:50:00")
    assert file["tactic_timestamps"] == {
        "water_on_fire": "2026-03-14T23:58:00-05:00",
        "suppression_complete": "2026-03-15T00:15:00-05:00",
    }
    street = {"street_prefix_direction": "NORTH", "street": "Elm", "street_postfix": "STREET"}
    assert file["base"]["location"] == {"number": 12, "number_suffix": "B", **street, "state": "IL"}
    (casualty,) = file["casualty_rescues"]
    mayday = {"mayday": True, "rit_activated": True, "relative_suppression_time": "DURING_SUPPRESSION"}
    assert casualty["rescue"]["mayday"] == mayday


def test_answers_that_neris_would_refuse_or_that_cannot_be_true_are_not_kept(fire, answer, get):
    wrong = {"department_neris_id": "12345", "call_create": "23:49", f"removal-{fire.mayday}": "", "street": ""}
    refused = answer(wrong)
    assert (refused.status_code, set(refused.context["form"].errors)) == (422, set(wrong))
    assert "does not submit" in refused.text
    assert get(fire.incident, "neris.json").status_code == 409


def test_every_term_that_the_sheet_offers_is_one_of_neriss(fire, answer, get, neris):
    def values(kind):
        return {each.value for each in kind}

    assert {each for group in terms.INCIDENT_TYPES.values() for each in group} == values(neris.TypeIncidentValue)
    assert set(terms.STATES) <= values(neris.StatesTerrs)
    assert set(terms.STREET_TYPES.values()) <= values(neris.TypeLocSnPrePostValue)
    assert set(terms.TACTICS) == set(neris.IncidentTacticTimestampsPayload.model_fields)
    for n, rescue in enumerate(terms.RESCUES):
        chosen = {"rescue": rescue, "removal": terms.REMOVALS[n % 5], "casualty": terms.CASUALTIES[n % 3]}
        changes = {f"{part}-{fire.mayday}": term for part, term in chosen.items()}
        assert answer(changes | {"cross_street": "Oak Rd"}).status_code == 302
        neris.IncidentPayload.model_validate(get(fire.incident, "neris.json").json())


@pytest.mark.parametrize(
    ("address", "parts"),
    [
        ("760 County Road 19", {"number": "760", "street": "County Road 19"}),
        ("9 E St", {"number": "9", "street": "E", "street_postfix": "STREET"}),
        ("Norram Pike/Selder Rd", {"street": "Norram", "street_postfix": "PIKE", "cross_street": "Selder Rd"}),
        ("", {"street": ""}),
    ],
)
def test_the_address_is_offered_in_parts(address, parts):
    assert address_in_parts(address) == parts

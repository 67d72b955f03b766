"""Whatever officers do, in whatever order, the record opens and agrees with the board."""

import random
from contextlib import suppress

import pytest

from accountability.core.errors import Malformed, Refused
from accountability.core.rules import clocks
from accountability.records.record import read_record
from policies.loader import find_packs
from tests.records.story import Story, tag

UNITS = ["E1", "L2", "R3"]


def any_command(rng, board):
    member = rng.choice([m["id"] for m in board["members"]] or ["1"])
    unit, division, new = rng.choice(UNITS), rng.choice(["Division 1", "Roof", "Rehab"]), str(rng.randint(1, 9))
    mayday = rng.choice([m["id"] for m in board["maydays"]] or ["none"])
    step = rng.choice([s["step"] for c in board["checklists"] for s in c["steps"]] or ["none"])
    person = {"id": new, "name": f"Member {new}", "tags": [tag(new)]}
    return rng.choice([
        ("arrive", {"unit": unit, "members": [person]}), ("arrive", {"unit": unit, "count": 1}),
        ("arrive", {"unit": unit, "members": [person], "replaces": member}),
        ("assign", {"unit": unit, "division": division, "task": "Search"}), ("move", {"member": member, "unit": unit}),
        ("identify", {"member": member, "name": "Named"}), ("dismiss", {"member": member}),
        ("release", {"unit": unit}), ("issue_tag", {"member": member, "tag": tag(new)}),
        ("order", {"kind": rng.choice(["evacuation", "withdrawal"]), "divisions": [division]}), ("par", {}),
        ("report", {"unit": unit, "count": rng.randint(1, 3)}), ("division_report", {"division": division}),
        ("confirm", {"member": member}), ("missing", {"member": member}),
        ("place", {"member": member, "place": rng.choice(["inside", "outside", "unknown"])}),
        ("mayday", rng.choice([{}, {"member": member}])), ("update_mayday", {"mayday": mayday, "member": member}),
        ("deploy_rit", {"mayday": mayday, "unit": unit}), ("resolve_mayday", {"member": mayday, "outcome": "Found"}),
        ("complete", {}), ("close_par", {"reason": "Moving on"}), ("allow_reentry", {"mode": "Offensive"}),
        ("tick", {"step": step}), ("undo", {"entry": board["seq"] - rng.randint(0, 3)}),
        ("receiver", {"id": "rehab", "role": "zone", "post": division}), ("remove_receiver", {"id": "rehab"}),
        ("transport", {"member": member}), ("recall_rit", {"unit": unit}), ("arrive", {"members": [person]}),
        ("air", {"unit": unit, "pressure_psi": 3000}), ("cylinder", {"member": member}),
        ("release", {"unit": unit, "count": rng.randint(1, 3)}), ("benchmark", {"name": "under_control"}),
        ("assign", {"unit": unit, "division": division, "task": "Vent", "building": "Barn", "made_at": board["t"] / 2}),
    ])  # fmt: skip


@pytest.mark.parametrize(("seed", "policy"), list(enumerate(find_packs())))
def test_the_record_of_a_random_incident_agrees_with_its_board(db, get, seed, policy):
    rng, story = random.Random(seed), Story(policy)
    story.do(1, "receiver", id="a-in", role="inside", post="Side A")
    story.do(1, "receiver", id="a-out", role="outside", post="Side A")
    for _ in range(150):
        if rng.random() < 0.05:
            story.deaf = set(rng.sample(["rehab", "a-out"], rng.randint(0, 1)))
            story.walk(story.t, *rng.sample(["in", "out"], 2), str(rng.randint(1, 9)))
        do, fields = any_command(rng, story.scene.board(story.t))
        with suppress(Malformed, Refused):
            story.do(story.t + rng.randint(0, 4), do, **fields)

    record, board = read_record(story.incident), story.scene.board(story.t)
    assert len(record.pars) == board["par"]["number"]
    assert sum(mayday.state == "still standing" for mayday in record.maydays) == len(board["maydays"])
    down = {receiver["id"] for receiver in board["receivers"] if not receiver["ok"]}
    assert {outage.receiver for outage in record.outages if outage.until is None} == down
    still_in = {p.id for p in record.people if p.released_at is None and any(not stay.ended for stay in p.stays)}
    assert still_in == {
        member["id"] for member in board["members"] if member["rests_on"] or member["place"] in ("inside", "door")
    }
    in_zone = {p.id for p in record.people if any(stint.ended_by is None for stint in p.stints)}
    assert in_zone == {member["id"] for member in board["members"] if member["inside_since"] is not None}
    zone_s = {p.id: p.hazard_zone_s for p in record.people if p.released_at is None and not p.absences}
    for member in story.scene.incident.members.values():
        by_the_rules_s = clocks.inside_s(member.now, record.times.end_t)
        assert zone_s.get(member.id, by_the_rules_s) == pytest.approx(by_the_rules_s)
    for person in record.people:
        assert sum(span.until - span.since for span in person.spans if span.stint) == pytest.approx(
            person.hazard_zone_s
        )
    ticks = [line for line in record.lines if line.kind == "step_ticked"]
    assert len(ticks) == sum(len(step.ticks) for c in record.checklists for step in c.steps.values())
    for path in ("", "par-report.pdf", "pars.csv", "replay"):
        assert get(story.incident, path, **({"t": story.t / 2} if path == "replay" else {})).status_code == 200

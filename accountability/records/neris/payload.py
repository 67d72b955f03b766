"""The JSON that NERIS takes for an incident, from what the board knows and what a person has answered."""

import re
from datetime import datetime
from typing import Any

from accountability.records.neris import terms
from accountability.records.neris.known import Known, UnitResponse
from accountability.records.neris.questions import ADDRESS, CALL_TIMES, moment_of
from accountability.records.record import Record
from accountability.records.record.maydays import MaydayRecord

Json = dict[str, Any]


def payload(record: Record, known: Known) -> Json:
    """Call only once the questions are answered."""
    answers, times = record.amendments.neris, record.times
    tactics = {name: moment_of(record, name, answers[name]) for name in terms.TACTICS if name in answers}
    tactics |= {name: times.local(at) for name, at in known.tactics.items()}
    types = [answers[name] for name in ("incident_type", "second_type") if name in answers]
    return {
        "base": {
            "department_neris_id": answers["department_neris_id"],
            "incident_number": record.incident.number,
            "location": _location(answers),
        },
        "incident_types": [{"type": each, "primary": each == types[0]} for each in types],
        "dispatch": {
            "incident_number": answers["dispatch_number"],
            **{name: _iso(moment_of(record, name, answers[name])) for name in CALL_TIMES},
            "incident_clear": times.iso(times.end_t),
            "location": _location(answers),
            "unit_responses": [_response(record, unit) for unit in known.units],
        },
        # Another agency reports its own units.
        "unit_responses": [_response(record, unit) for unit in known.units if not unit.agency],
        "tactic_timestamps": {name: _iso(moment) for name, moment in tactics.items()},
        "casualty_rescues": [_rescue(record, mayday, tactics) for mayday in known.maydays],
    }


def _iso(moment: datetime) -> str:
    return moment.isoformat(timespec="seconds")


def _location(answers: dict[str, str]) -> Json:
    location: Json = {name: answers[name] for name in ADDRESS if name in answers}
    if number := re.fullmatch(r"(\d+)(\D?)", location.pop("number", "")):
        location |= {"number": int(number[1])} | ({"number_suffix": number[2]} if number[2] else {})
    if crossing := location.pop("cross_street", ""):
        location["cross_streets"] = [{"street": crossing, "cross_street_modifier": "INCIDENT_IN_INTERSECTION"}]
    return location


def _response(record: Record, unit: UnitResponse) -> Json:
    times = {"on_scene": unit.on_scene, "unit_clear": unit.unit_clear, "canceled_enroute": unit.canceled_enroute}
    known_times = {name: record.times.iso(at) for name, at in times.items() if at is not None}
    return {"reported_unit_id": unit.unit, "staffing": unit.staffing, **known_times}


def _rescue(record: Record, mayday: MaydayRecord, tactics: dict[str, datetime]) -> Json:
    answers, seq = record.amendments.neris, mayday.declared.seq
    how: Json = {"type": answers[f"rescue-{seq}"]}
    if how["type"] in terms.RESCUES_BY_FIREFIGHTERS:
        how["removal_or_nonremoval"] = {"type": answers[f"removal-{seq}"]}
    call: Json = {"mayday": True, "rit_activated": mayday.rit_was_sent}
    if stage := _stage_of_suppression(record.times.local(mayday.declared.at), tactics):
        call["relative_suppression_time"] = stage
    rescue: Json = {"type": "FF", "rescue": {"mayday": call, "ffrescue_or_nonffrescue": how}}
    if casualty := answers.get(f"casualty-{seq}"):
        rescue["casualty"] = {"injury_or_noninjury": {"type": casualty}}
    return rescue


def _stage_of_suppression(at: datetime, tactics: dict[str, datetime]) -> str | None:
    def is_before(*names: str) -> bool:
        return any(at.timestamp() < tactics[name].timestamp() for name in names if name in tactics)

    if is_before("water_on_fire"):
        return "PRE_SUPPRESSION"
    if "water_on_fire" in tactics and is_before("fire_knocked_down", "fire_under_control", "suppression_complete"):
        return "DURING_SUPPRESSION"
    return "POST_SUPPRESSION" if "suppression_complete" in tactics and not is_before("suppression_complete") else None

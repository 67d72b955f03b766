"""What NERIS requires and a board cannot know. The answers are kept as an amendment to the record."""

from collections.abc import Iterable, Mapping
from datetime import datetime, time, timedelta
from itertools import pairwise
from typing import Any

from django import forms

from accountability.records.amending import Line
from accountability.records.neris import terms
from accountability.records.neris.known import Known, address_in_parts
from accountability.records.record import Record
from accountability.setup.department.models import Department

CALL_TIMES = {"call_arrival": "The call came in", "call_answered": "It was answered", "call_create": "It was entered"}
ADDRESS = (
    "number", "street_prefix_direction", "street", "street_postfix", "street_postfix_direction", "cross_street",
    "incorporated_municipality", "state", "postal_code",
)  # fmt: skip


def _choice(label: str, values: Iterable[str], required: bool = False) -> forms.ChoiceField:
    choices = [("", ""), *((value, terms.in_words(value)) for value in values)]
    return forms.ChoiceField(label=label, choices=choices, required=required)


def _incident_type(label: str, required: bool) -> forms.ChoiceField:
    groups = [
        (terms.in_words(group or "OTHER"), [(value, terms.in_words(value.rpartition("||")[2])) for value in values])
        for group, values in terms.INCIDENT_TYPES.items()
    ]
    return forms.ChoiceField(label=label, choices=[("", ""), *groups], required=required)


def _clock(label: str, required: bool = False) -> forms.TimeField:
    return forms.TimeField(
        label=label,
        required=required,
        input_formats=["%H:%M:%S", "%H:%M"],
        widget=forms.TextInput({"placeholder": "HH:MM:SS", "autocomplete": "off"}),
        error_messages={"invalid": "Use 24-hour time, such as 14:05:30."},
    )


class Questions(forms.Form):
    department_neris_id = forms.RegexField(
        r"^FD[0-9]{8}\Z",
        label="Your department's NERIS id",
        strip=True,
        error_messages={"invalid": "It is FD and eight digits."},
    )
    dispatch_number = forms.RegexField(
        r"^[\w:-]+\Z",
        label="Dispatch's number for the call",
        max_length=60,
        strip=True,
        error_messages={"invalid": "NERIS allows only letters, digits, hyphens and colons here."},
    )
    incident_type = _incident_type("Incident type", required=True)
    second_type = _incident_type("A second type (optional)", required=False)

    number = forms.RegexField(r"^[0-9]{1,6}[A-Za-z]?\Z", label="House number", required=False, strip=True)
    street_prefix_direction = _choice("Direction before the name", terms.DIRECTIONS.values())
    street = Line(200, label="Street name")
    street_postfix = _choice("Kind of street", dict.fromkeys(terms.STREET_TYPES.values()))
    street_postfix_direction = _choice("Direction after the name", terms.DIRECTIONS.values())
    cross_street = Line(200, label="Cross street, if at a crossing")
    incorporated_municipality = Line(200, label="City or town")
    state = forms.ChoiceField(choices=[("", ""), *((state, state) for state in terms.STATES)])
    postal_code = forms.RegexField(r"^[0-9]{5}\Z", label="ZIP code", required=False, strip=True)

    def __init__(self, data: Mapping[str, Any] | None, record: Record, known: Known) -> None:
        super().__init__(data, initial=record.amendments.neris or _suggestions(record), label_suffix="")
        self._record, self._known = record, known
        self._tactics = [tactic for tactic in terms.TACTICS if tactic not in known.tactics]
        self.fields["street"].required = True
        self.fields |= {name: _clock(label, required=True) for name, label in CALL_TIMES.items()}
        self.fields |= {tactic: _clock(terms.in_words(tactic)) for tactic in self._tactics}
        for seq in (mayday.declared.seq for mayday in known.maydays):
            self.fields[f"rescue-{seq}"] = _choice("How it ended", terms.RESCUES, required=True)
            self.fields[f"removal-{seq}"] = _choice("If by firefighters, how", terms.REMOVALS)
            self.fields[f"casualty-{seq}"] = _choice("Injury (optional)", terms.CASUALTIES)

    def sections(self) -> list[tuple[str, list[forms.BoundField]]]:
        names: list[tuple[str, Iterable[str]]] = [
            ("The incident", ["department_neris_id", "dispatch_number", "incident_type", "second_type"]),
            (f"The address in parts: {self._record.incident.address or 'none was given'}", ADDRESS),
            ("The call centre's times", CALL_TIMES),
            ("Tactic times that the board did not record (optional)", self._tactics),
        ]
        for mayday in self._known.maydays:
            title = f"The mayday at {self._record.times.short(mayday.declared.at)} for {mayday.who}"
            names.append((title, [f"{part}-{mayday.declared.seq}" for part in ("rescue", "removal", "casualty")]))
        return [(title, [self[name] for name in each]) for title, each in names if each]

    def clean(self) -> None:
        given = self.cleaned_data
        answered = [name for name in CALL_TIMES if given.get(name) is not None]
        moments = {name: moment_of(self._record, name, str(given[name])) for name in answered}
        for earlier, later in pairwise(moments):
            if moments[later] < moments[earlier]:
                self.add_error(later, f"This is before “{CALL_TIMES[earlier]}”.")
        if given.get("second_type") and given["second_type"] == given.get("incident_type"):
            self.add_error("second_type", "This is the same as the first.")
        for seq in (mayday.declared.seq for mayday in self._known.maydays):
            if given.get(f"rescue-{seq}") in terms.RESCUES_BY_FIREFIGHTERS and not given.get(f"removal-{seq}"):
                self.add_error(f"removal-{seq}", "NERIS needs this for a rescue by firefighters.")

    def answers(self) -> dict[str, str]:
        return {name: str(value) for name, value in self.cleaned_data.items() if value not in (None, "")}


def moment_of(record: Record, name: str, clock: str) -> datetime:
    """The day is the one that puts a call's time nearest to the opening, and a tactic's nearest to the middle."""
    near = record.times.local(0 if name in CALL_TIMES else record.times.end_t / 2)
    same_day = datetime.combine(near.date(), time.fromisoformat(clock), near.tzinfo)
    days = (same_day + timedelta(days=ahead) for ahead in (-1, 0, 1))
    candidates = (day.replace(fold=fold) for day in days for fold in (0, 1))  # an hour repeats when clocks go back
    return min(candidates, key=lambda moment: abs(moment.timestamp() - near.timestamp()))


def _suggestions(record: Record) -> dict[str, str]:
    department = Department.get()
    suggested = {"department_neris_id": department.neris_id, "state": department.state}
    suggested["dispatch_number"] = (record.call and record.call.call_number) or ""
    if record.called_at is not None:
        suggested["call_arrival"] = f"{record.times.local(record.called_at):%H:%M:%S}"
    return suggested | address_in_parts(record.incident.address)

"""Finishing a closed incident's record. Each amendment is one more entry in its journal, and nothing is rewritten."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from accountability.access.guards import principal_of
from accountability.core import events
from accountability.core.entry import Entry
from accountability.records.record import Record, amendments, read_record
from accountability.records.record.amendments import Exposure, Naming
from accountability.records.record.person import Person
from accountability.records.views import changes_an_incident
from accountability.roster.pages.fields import posted
from accountability.roster.spelling.text import tidy, words
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident

PEOPLE_A_PAGE = 90  # Django takes 1,000 fields in a post, and a person may have ten


def amend(request: HttpRequest, record: Record, amended: Sequence[events.Amended]) -> None:
    """Each entry has the `t` of the close, so that the incident lasts no longer. Its `wall` time dates it."""
    t, by = record.times.end_t, principal_of(request).name
    with transaction.atomic():
        incident = Incident.objects.select_for_update().get(id=record.incident.id, closed=True)
        store.append(incident, [Entry(incident.seq + n, t, by, event) for n, event in enumerate(amended, 1)], t)
        for event in amended:
            if event.what == "address":
                store.list_under(incident, str(event.fields["address"]))


class Line(forms.CharField):
    def __init__(self, most: int, **options: Any) -> None:
        super().__init__(max_length=most, required=False, **options)
        self.widget.attrs["autocomplete"] = "off"

    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "")


class FinishForm(forms.Form):
    """Only what its sender changed is amended, so two people may work on one record at once."""

    address = Line(1000, show_hidden_initial=True)
    note = Line(2000, label="Add a note", widget=forms.Textarea({"rows": 3}))
    about = forms.ChoiceField(required=False, label="The note is about")

    def __init__(self, data: QueryDict | None, record: Record, shown: Iterable[Person]) -> None:
        super().__init__(data, label_suffix="", initial={"address": record.incident.address})
        self.record = record
        self.people = dict(enumerate(shown))
        choices = [(str(n), person.name) for n, person in self.people.items()]
        self.fields["about"].choices = [("", "The incident"), *choices]  # type: ignore[attr-defined]
        for n, person in self.people.items():
            for tick, value in (person.exposure or Exposure())._asdict().items():
                self._add(f"{tick}-{n}", forms.BooleanField(required=False), value, f"{person.name}: {tick}")
            if person.may_be_named:
                naming = record.amendments.names.get(person.listed_as, Naming(""))
                for part, value in naming._asdict().items():
                    self._add(f"{part}-{n}", Line(120), value, f"{person.listed_as.name}: {part}")

    def rows(self) -> list[tuple[Person, list[forms.BoundField], list[forms.BoundField]]]:
        """Each person, with the fields that name them and the boxes to tick."""
        return [(p, self._of(n, Naming._fields), self._of(n, Exposure._fields)) for n, p in self.people.items()]

    def clean(self) -> None:
        named_here = [person for person in self.people.values() if person.may_be_named]
        taken = {(p.id, words(p.agency or "")): p.name for p in self.record.people if p not in named_here}
        for n in (n for n, person in self.people.items() if person.may_be_named):
            naming = self._naming(n)
            if not naming.name and naming.id:
                self.add_error(f"name-{n}", "Give the name too.")
            elif naming.id:
                key = naming.id, words(naming.agency or self.people[n].agency or "")
                if key in taken:
                    self.add_error(f"id-{n}", f"{taken[key]} is already in this record with that id.")
                taken[key] = naming.name

    def amended(self) -> list[events.Amended]:
        given, found = self.cleaned_data, []
        if "address" in self.changed_data and given["address"] != self.record.incident.address:
            found.append(amendments.address_corrected(given["address"]))
        for n, person in self.people.items():
            who = person.listed_as
            if self._changed(n, Naming._fields) and self._naming(n) != self.record.amendments.names.get(who):
                found.append(amendments.named(who, self._naming(n)))
            ticked = {tick: given[f"{tick}-{n}"] for tick in self._changed(n, Exposure._fields)}
            if ticked and (exposure := (person.exposure or Exposure())._replace(**ticked)) != person.exposure:
                found.append(amendments.exposure_ticked(who, exposure))
        if given["note"]:
            about = self.people[int(given["about"])].listed_as if given["about"] else None
            found.append(amendments.noted(given["note"], about))
        return found

    def _add(self, name: str, field: forms.Field, initial: object, label: str) -> None:
        field.initial, field.show_hidden_initial = initial, True
        field.widget.attrs["aria-label"] = label
        self.fields[name] = field

    def _of(self, n: int, parts: tuple[str, ...]) -> list[forms.BoundField]:
        return [self[f"{part}-{n}"] for part in parts if f"{part}-{n}" in self.fields]

    def _changed(self, n: int, parts: tuple[str, ...]) -> list[str]:
        return [part for part in parts if f"{part}-{n}" in self.changed_data]

    def _naming(self, n: int) -> Naming:
        return Naming(*(self.cleaned_data.get(f"{part}-{n}", "") for part in Naming._fields))


@changes_an_incident("page")
def finish(request: HttpRequest, incident: Incident) -> HttpResponse:
    record = read_record(incident)
    page = Paginator(record.people, PEOPLE_A_PAGE).get_page(request.GET.get("page"))
    form = FinishForm(posted(request) if record.may_be_amended else None, record, page)
    if form.is_valid():
        if amended := form.amended():
            amend(request, record, amended)
        count = f"{len(amended)} amendment{'s are' if len(amended) > 1 else ' is'}"
        messages.success(request, f"{count} added to the record." if amended else "Nothing was changed.")
        if page.has_next():
            return redirect(f"{request.path}?page={page.next_page_number()}")
        return redirect("reports:incident", incident.id)
    context = {"incident": incident, "record": record, "form": form, "page": page}
    is_refused = request.method == "POST"
    return render(request, "reports/finish.html", context, status=422 if is_refused else 200)

"""The NERIS sheet as a page, and as JSON."""

import json

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render

from accountability.records.amending import amend
from accountability.records.downloads import as_file
from accountability.records.neris import terms
from accountability.records.neris.known import known
from accountability.records.neris.payload import payload
from accountability.records.neris.questions import Questions
from accountability.records.record import amendments, read_record
from accountability.records.views import changes_an_incident, of_an_incident
from accountability.roster.pages.fields import posted
from accountability.setup.department.models import Department
from accountability.storage.journal.models import Incident


@changes_an_incident()
def sheet(request: HttpRequest, incident: Incident) -> HttpResponse:
    record = read_record(incident)
    facts = known(record)
    form = Questions(posted(request) if record.may_be_amended else None, record, facts)
    if form.is_valid():
        if (answers := form.answers()) != record.amendments.neris:
            amend(request, record, [amendments.neris_answered(answers)])
        Department.choose(neris_id=answers["department_neris_id"], state=answers["state"])
        messages.success(request, "The answers are added to the record, and the NERIS file is ready.")
        return redirect("reports:neris", incident.id)
    context = {
        "incident": incident,
        "record": record,
        "times": record.times,
        "known": facts,
        "tactics": [(name, terms.in_words(name), at) for name, at in facts.tactics.items()],
        "form": form,
    }
    return render(request, "reports/neris.html", context, status=422 if request.method == "POST" else 200)


@of_an_incident()
def file(request: HttpRequest, incident: Incident) -> HttpResponse:
    record = read_record(incident)
    facts = known(record)
    answered = Questions(record.amendments.neris, record, facts)
    if not answered.is_valid():
        detail = "NERIS requires fields that the board cannot know. Answer them on the record's NERIS sheet."
        return JsonResponse({"detail": detail, "missing": list(answered.errors)}, status=409)
    return as_file(json.dumps(payload(record, facts), indent=1).encode(), "application/json", incident, "neris.json")

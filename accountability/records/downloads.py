"""The record as files. The PDF code is imported on use: it is large, and only a worker needs it."""

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from accountability.records.record import read_record
from accountability.records.sheets import SHEETS, write
from accountability.records.views import of_an_incident
from accountability.storage.journal import store
from accountability.storage.journal.models import Incident

PDF = "application/pdf"


@of_an_incident()
def par_report(request: HttpRequest, incident: Incident, number: int | None = None) -> HttpResponse:
    from accountability.records.pdf.par_report import par_report

    record = read_record(incident)
    if number is not None and not 1 <= number <= len(record.pars):
        raise Http404
    return as_file(par_report(record, number), PDF, incident, f"par-{number or 'report'}.pdf")


@of_an_incident()
def check_in_list(request: HttpRequest, incident: Incident) -> HttpResponse:
    from accountability.records.pdf.ics import check_in_list

    return as_file(check_in_list(read_record(incident)), PDF, incident, "ics-211.pdf")


@of_an_incident("unit", "tags")
def activity_log(request: HttpRequest, incident: Incident) -> HttpResponse:
    from accountability.records.pdf.ics import activity_log

    record, unit = read_record(incident), request.GET.get("unit") or None
    if unit and unit not in record.units:
        raise Http404
    name = slugify(f"ics-214 {unit}") if unit else "ics-214"
    return as_file(activity_log(record, unit, "tags" in request.GET), PDF, incident, f"{name}.pdf")


@of_an_incident()
def sheet(request: HttpRequest, incident: Incident, name: str) -> HttpResponse:
    if name not in SHEETS:
        raise Http404
    return as_file(write(SHEETS[name](read_record(incident))), "text/csv; charset=utf-8", incident, f"{name}.csv")


@of_an_incident()
def journal(request: HttpRequest, incident: Incident) -> HttpResponse:
    """The lines as stored, so it works on a damaged journal too."""
    return as_file("".join(store.lines(incident)).encode(), "application/x-ndjson", incident, "journal.jsonl")


def as_file(content: bytes, content_type: str, incident: Incident, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{incident.number}-{name}")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})

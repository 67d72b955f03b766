"""Import, with its preview and questions, and export."""

import secrets
from datetime import timedelta
from importlib.resources import files
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.roster.exporting import export_csv, export_xlsx
from accountability.roster.importing import meanings
from accountability.roster.importing.apply import PreviewOutdated, import_reading
from accountability.roster.importing.plan import Plan
from accountability.roster.models import Meaning, Upload
from accountability.roster.pages.fields import sentence
from accountability.roster.pages.questions import Questions
from accountability.roster.reading import limits
from accountability.roster.reading.reader import examine
from accountability.roster.reading.result import Reading, RosterRefused
from accountability.server.offload.lanes import ROSTERS
from accountability.server.offload.pages import offloaded

UPLOAD_KEPT_FOR = timedelta(hours=12)
MOST_SHOWN = 500
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require(Role.ADMINISTRATOR)
def upload(request: HttpRequest) -> HttpResponse:
    Upload.objects.filter(at__lt=timezone.now() - UPLOAD_KEPT_FOR).delete()
    problem = ""
    if request.method == "POST":
        try:
            if not (file := request.FILES.get("file")):
                raise limits.UnreadableFile("choose a file first")
            limits.check_size(file.size or 0)
        except limits.UnreadableFile as error:
            problem = sentence(error)
        else:
            stored = Upload.objects.create(key=secrets.token_hex(16), name=file.name or "", data=file.read())
            return redirect("roster:preview", stored.key)
    context = {"problem": problem, "most_bytes": limits.MOST_BYTES, "most_mb": limits.MOST_BYTES // 1_000_000}
    context |= {"most_rows": f"{limits.MOST_ROWS:,}", "meanings": Meaning.objects.order_by("kind", "text")}
    return render(request, "roster/upload.html", context)


@require(Role.ADMINISTRATOR)
@offloaded(ROSTERS)
def preview(request: HttpRequest, key: str) -> HttpResponse:
    if not (stored := Upload.objects.filter(key=key).first()):
        messages.warning(request, "That file has been imported already, or has expired. Choose a file to go on.")
        return redirect("roster:import")
    questions = Questions(request.POST)
    context: dict[str, Any] = {"name": stored.name, "most": MOST_SHOWN}
    try:
        reading = examine(bytes(stored.data), meanings.recall(questions.choices))
    except limits.UnreadableFile as error:
        reading, context["unreadable"] = Reading(), sentence(error)
    is_read = not reading.problems and "unreadable" not in context
    if is_read and (previewed := request.POST.get("import")):
        try:
            done = import_reading(reading, questions.scope, questions.choices, previewed)
        except PreviewOutdated as outdated:
            context["outdated"] = str(outdated)
        except RosterRefused:
            pass  # the fresh plan below shows why
        else:
            stored.delete()
            messages.success(request, f"Imported {stored.name}. {done.summary()}")
            return redirect("roster:index")
    plan = Plan(reading, questions.scope) if is_read else None
    problems = plan.problems if plan else reading.problems
    context |= {"reading": reading, "plan": None if problems else plan, "problems": problems}
    context |= {"off_duty": sum(bool(member.off_duty) for member in reading.members.values())}
    return render(request, "roster/preview.html", context | questions.about(reading))


@require(Role.ADMINISTRATOR)
@require_POST
def forget(request: HttpRequest, pk: int) -> HttpResponse:
    Meaning.objects.filter(pk=pk).delete()
    return redirect("roster:import")


@require(Role.ADMINISTRATOR)
@offloaded(ROSTERS)
def export(request: HttpRequest, kind: str) -> HttpResponse:
    return _download(export_xlsx() if kind == "xlsx" else export_csv(), f"roster-{timezone.localdate()}.{kind}")


@require(Role.ADMINISTRATOR)
def sample(request: HttpRequest) -> HttpResponse:
    return _download(files("accountability.roster").joinpath("sample.csv").read_bytes(), "sample-roster.csv")


def _download(data: bytes, name: str) -> HttpResponse:
    kind = _XLSX if name.endswith(".xlsx") else "text/csv; charset=utf-8"
    return HttpResponse(data, content_type=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'})

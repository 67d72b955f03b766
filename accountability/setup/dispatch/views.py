"""Pasting a page, answering a call, and setting up the mailbox."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from accountability.access.guards import principal_of, require
from accountability.access.roles import Role
from accountability.access.views.forms import page
from accountability.core.errors import Malformed
from accountability.errors import TurnedAway
from accountability.setup.department.choices import likely_policy
from accountability.setup.dispatch import cards, companies, inbox, opening
from accountability.setup.dispatch.forms import CallForm, MailboxForm
from accountability.setup.dispatch.models import Call, Mailbox, UnitName
from accountability.setup.dispatch.reading.message import read_page
from accountability.storage.journal.models import Incident
from policies.loader import PolicyError

GONE = "That page has been deleted, as each is after a day."


@require(Role.COMMAND)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    shown = Paginator(Call.objects.order_by("-id"), cards.MOST_CARDS).get_page(request.GET.get("page"))
    names = UnitName.objects.select_related("company").order_by("paged")
    return render(request, "dispatch/index.html", {**cards.drawn(list(shown)), "page": shown, "names": names})


@require(Role.COMMAND)
@require_safe
def waiting(request: HttpRequest) -> HttpResponse:
    """The part of the incident list that the browser keeps fresh."""
    if request.GET.get("shown") == cards.stamp():
        return HttpResponse(status=204)
    return render(request, "dispatch/waiting.html", cards.waiting())


@require(Role.COMMAND)
@require_POST
def paste(request: HttpRequest) -> HttpResponse:
    try:
        call = inbox.receive(read_page(request.POST.get("page", "").encode()), principal_of(request).name)
    except TurnedAway as error:
        messages.error(request, str(error))
    else:
        Call.objects.filter(id=call.id).update(dismissed=False)
    return redirect("board:index")


@require(Role.COMMAND)
@require_POST
def answer(request: HttpRequest, call_id: int) -> HttpResponse:
    """Opens the call's incident, or adds the call to the incident that the button names."""
    call, by = Call.objects.filter(id=call_id).first(), principal_of(request).name
    if call is None:
        return _back(request, GONE)
    if call.incident_id and "incident" not in request.POST:
        return redirect("board:board", call.incident_id)
    form = CallForm(request.POST, call)
    if not form.is_valid():
        faults = "; ".join(f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items())
        return _back(request, f"Nothing was changed. {faults}")
    call = _corrected(form)
    for paged, unit in zip(request.POST.getlist("unknown"), request.POST.getlist("is"), strict=False):
        companies.teach(paged, unit)
    try:
        incident = _incident_for(request, call, by)
    except (Malformed, PolicyError, TurnedAway) as error:
        return _back(request, f"The incident was not opened. {error}")
    if incident is None:
        return _back(request, "That incident is no longer open, or the call has been added to another.")
    call.refresh_from_db()
    opening.send(call, incident.id, call.units, by)
    return _back(request, call.problem) if call.problem else redirect("board:board", incident.id)


@require(Role.COMMAND)
@require_POST
def dismiss(request: HttpRequest, call_id: int) -> HttpResponse:
    Call.objects.filter(id=call_id).update(dismissed=True)
    messages.success(request, "The page is put away. It stays under Dispatch for a day.")
    return redirect("board:index")


@require(Role.COMMAND)
@require_POST
def forget_name(request: HttpRequest, name_id: int) -> HttpResponse:
    UnitName.objects.filter(id=name_id).delete()
    return redirect("dispatch:index")


@require(Role.ADMINISTRATOR)
@page
def mailbox(request: HttpRequest) -> HttpResponse:
    if "remove" in request.POST:
        Mailbox.objects.all().delete()
        messages.success(request, "The mailbox is no longer read, and its password is forgotten.")
        return redirect("dispatch:mailbox")
    form = MailboxForm(request.POST if request.method == "POST" else None, instance=Mailbox.objects.first())
    if form.is_valid():
        _replace_mailbox(form)
        messages.success(request, "Saved.")
        return redirect("dispatch:mailbox")
    context = {"form": form, "mailbox": Mailbox.objects.first()}
    return render(request, "dispatch/mailbox.html", context, status=422 if form.errors else 200)


def _replace_mailbox(form: MailboxForm) -> None:
    """A new row, so that a connection made with the old settings can report nothing of the new."""
    old = form.instance
    is_same_folder = not {"host", "user", "folder"} & set(form.changed_data)
    place = {"uid_validity": old.uid_validity, "last_uid": old.last_uid} if is_same_folder else {}
    with transaction.atomic():
        Mailbox.objects.all().delete()
        Mailbox.objects.create(**form.cleaned_data, **place)


def _corrected(form: CallForm) -> Call:
    with transaction.atomic():
        form.call = Call.objects.select_for_update().get(id=form.call.id)
        Call.objects.filter(id=form.call.id).update(**form.corrections(), dismissed=False)
    return Call.objects.get(id=form.call.id)


def _incident_for(request: HttpRequest, call: Call, by: str) -> Incident | None:
    if "incident" not in request.POST:
        return opening.open_incident(call, request.POST.get("policy") or likely_policy(), by)
    running = Incident.objects.filter(closed=False, practice=False)
    chosen = next((each for each in running if str(each.id) == request.POST["incident"]), None)
    Call.objects.filter(id=call.id, incident=None).update(incident=chosen)
    return chosen if chosen and Call.objects.filter(id=call.id, incident=chosen).exists() else None


def _back(request: HttpRequest, problem: str) -> HttpResponse:
    messages.error(request, problem)
    return redirect("board:index")

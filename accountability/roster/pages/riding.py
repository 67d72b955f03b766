"""The riding list, changes to it, and readiness."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.roster import changes
from accountability.roster.models import Change, Company, Member
from accountability.roster.pages.fields import (
    CompanyChoice,
    Spelled,
    clock_field,
    day_asked,
    day_field,
    posted,
    seats_in_use,
)
from accountability.roster.pages.rota import shifts_in_use
from accountability.roster.pages.weight import lists_everyone
from accountability.roster.readiness import check_readiness
from accountability.roster.riding import Riding, rider_of
from accountability.roster.shifts import DutyDay, duty_day, moment_in
from accountability.roster.spelling.text import natural_order


class ChangeForm(forms.Form):
    """Each button of the page gives one of `company`, `off` and `swap`."""

    company = CompanyChoice()
    off = forms.BooleanField(required=False)
    swap = forms.BooleanField(required=False)
    other = forms.ModelChoiceField(
        Member.objects.order_by("name"), required=False, label="Swap with", empty_label="Choose a member"
    )
    seat = Spelled(required=False, max_length=40, suggestions="seats")
    day = day_field("Shift that starts on")
    start = clock_field("From")
    end = clock_field("Until")

    def apply(self, member: Member) -> str:
        given = self.cleaned_data
        moment = moment_in(given["day"])
        start, end = duty_day(moment).span(given["start"], given["end"], moment)
        hours = _hours(start, end)
        if given["swap"] and given["other"]:
            changes.swap(member, given["other"], start, end)
            return f"{member.name} and {given['other'].name} swap places {hours}."
        if given["swap"] or not (given["off"] or given["company"]):
            raise changes.ChangeRefused("Choose a company, or a member to swap with.")
        company: Company | None = None if given["off"] else given["company"]
        seat = given["seat"] or (member.seat if company == member.company else "")
        changes.move(member, company, seat, start, end)
        return f"{member.name} {f'rides {company}' if company else 'is off'} {hours}."


def _hours(start: datetime, end: datetime) -> str:
    return f"from {timezone.localtime(start):%a %H:%M} until {timezone.localtime(end):%a %H:%M}"


def _days(day: DutyDay) -> dict[str, Any]:
    is_today = day.day == duty_day().day
    return {
        "day": day,
        "is_today": is_today,
        "before": day.day - timedelta(days=1),
        "after": day.day + timedelta(days=1),
    }


@require(Role.COMMAND)
@lists_everyone
def index(request: HttpRequest) -> HttpResponse:
    at = moment_in(day_asked(request))
    riding = Riding(at)
    groups: dict[str, list[Change]] = {}
    ahead = Change.objects.filter(end__gt=at, start__lt=riding.day.end).select_related("member", "company")
    for change in ahead.order_by("start", "pk"):
        groups.setdefault(change.group, []).append(change)
    shifts = shifts_in_use()
    context = {
        "lists": riding.lists.values(),
        "unattached": riding.unattached(),
        "riding": sum(len(each.riders) for each in riding.lists.values()),
        "is_empty": not riding.riders and not riding.lists,
        "changes": groups.items(),
        "shifts": shifts,
        "every_day": [shift for shift in shifts if shift != riding.day.shift and riding.day.works(shift)],
        "empty_shifts": sorted(set(riding.day.cycle) - set(shifts)),
    }
    return render(request, "roster/riding.html", context | _days(riding.day))


@require(Role.COMMAND)
@lists_everyone
def change(request: HttpRequest, pk: int) -> HttpResponse:
    member, at = get_object_or_404(Member, pk=pk), moment_in(day_asked(request))
    form = ChangeForm(posted(request), initial={"day": duty_day(at).day})
    if form.is_valid():
        try:
            messages.success(request, form.apply(member))
        except changes.ChangeRefused as refused:
            form.add_error(None, str(refused))
        else:
            day = form.cleaned_data["day"]
            return redirect(reverse("roster:index") + (f"?day={day}" if day and day != duty_day().day else ""))
    companies = sorted(Company.objects.all(), key=lambda company: natural_order(company.unit))
    context = {"rider": rider_of(member, at), "form": form, "companies": companies, "seats": seats_in_use()}
    return render(request, "roster/change.html", context | _days(duty_day(at)))


@require(Role.COMMAND)
@require_POST
def undo(request: HttpRequest, group: str) -> HttpResponse:
    changes.undo(group)
    messages.success(request, "The change is undone.")
    return redirect("roster:index")


@require(Role.COMMAND)
@lists_everyone
def readiness(request: HttpRequest) -> HttpResponse:
    riding = Riding(moment_in(day_asked(request)))
    return render(request, "roster/readiness.html", {"found": check_readiness(riding)} | _days(riding.day))

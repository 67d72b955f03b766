"""Finding, adding, editing and removing members."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.roster.models import ROLES, Company, Member
from accountability.roster.pages.fields import (
    CompanyChoice,
    Spelled,
    agency_field,
    day_asked,
    posted,
    seats_in_use,
    sentence,
)
from accountability.roster.pages.weight import lists_everyone
from accountability.roster.riding import Riding
from accountability.roster.search import find_members
from accountability.roster.shifts import moment_in
from accountability.roster.spelling import duty, names, qualifications, ranks
from accountability.roster.spelling.text import quoted

PAGE_SIZE = 100


def _name(text: str) -> str:
    name = names.given_name_first(text)
    if names.means_nobody(name):
        raise ValueError(f"{quoted(text)} is not a person: a tag can belong to a seat, or be a spare, without a member")
    if duty.split_off_mark(name)[1]:
        raise ValueError("leave the duty status out of the name, and tick Off duty below")
    return name


def _not_a_status(text: str) -> str:
    if duty.says_off(text):
        raise ValueError(f"{quoted(text)} would be read as off duty: tick Off duty below, or use another word")
    return text


class MemberForm(forms.ModelForm):  # type: ignore[type-arg]
    number = Spelled(
        names.member_id,
        label="Id",
        max_length=64,
        help_text="The employee or badge number. Leading zeros are kept.",
        error_messages={"unique": "Another member has this id."},
    )
    name = Spelled(_name, max_length=120)
    rank = Spelled(required=False, max_length=60)
    role = forms.ChoiceField(
        choices=[("", "From the rank"), *ROLES], required=False, help_text="What the procedure goes by."
    )
    qualification = forms.ChoiceField(
        choices=[("", "From the rank"), *qualifications.QUALIFICATIONS.items()],
        required=False,
        help_text="The board asks before anyone but an interior member is sent into the hazard zone.",
    )
    company = CompanyChoice(label="Usual company", empty_label="None: comes alone")
    seat = Spelled(_not_a_status, required=False, max_length=40, suggestions="seats", label="Usual seat")
    shift = Spelled(
        lambda text: _not_a_status(duty.canonical_shift(text)),
        required=False,
        max_length=20,
        help_text="Such as A. With none, the member rides every day.",
    )
    agency = agency_field()
    off_duty = forms.BooleanField(required=False, label="Off duty until further notice", label_suffix="")

    class Meta:
        model = Member
        fields = ["number", "name", "rank", "role", "qualification", "company", "seat", "shift", "agency", "off_duty"]

    def clean(self) -> dict[str, Any]:
        super().clean()
        given = self.cleaned_data
        # A promotion changes the role with it, unless the role was changed too.
        follows_rank = "rank" in self.changed_data and "role" not in self.changed_data and given.get("rank")
        if follows_rank or not given.get("role"):
            try:
                given["role"] = ranks.role_of(given["rank"]) if given.get("rank") else "firefighter"
            except ValueError as error:
                if not given.get("role"):
                    self.add_error("role", f"{sentence(error)} Choose the role.")
        given["qualification"] = self._qualification()
        for twin in Member.objects.filter(name=given.get("name", "")).exclude(pk=self.instance.pk):
            if twin.number != given.get("number") and names.loose_id(twin.number) == names.loose_id(
                given.get("number", "")
            ):
                self.add_error("number", f"{twin} is already on the roster.")
        return given

    def _qualification(self) -> str:
        """What was chosen in this edit, or else what follows from a change of rank."""
        stored, chosen = self.instance, self.cleaned_data.get("qualification")
        old, new = (stored.rank, stored.role), (self.cleaned_data.get("rank", ""), self.cleaned_data.get("role", ""))
        if not chosen:
            return qualifications.implied_by(*new) or qualifications.after_new_rank(stored.qualification, old, new)
        if "qualification" in self.changed_data or old == new:
            return str(chosen)
        return qualifications.after_new_rank(chosen, old, new)


@require(Role.COMMAND)
@lists_everyone
def members(request: HttpRequest) -> HttpResponse:
    riding, query = Riding(moment_in(day_asked(request))), request.GET.get("q", "")[:200]
    page = Paginator(find_members(riding, query), PAGE_SIZE).get_page(request.GET.get("page"))
    joining: Company | None = next(
        (each.company for pk, each in riding.lists.items() if str(pk) == request.GET.get("ride")), None
    )
    rows = [(rider, riding.lists.get(rider.member.company_id or 0)) for rider in page]
    return render(
        request,
        "roster/members.html",
        {"page": page, "rows": rows, "query": query, "joining": joining, "day": riding.day},
    )


@require(Role.ADMINISTRATOR)
def member(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    stored = None if pk is None else get_object_or_404(Member, pk=pk)
    title = stored.name if stored else "Add a member"
    if stored and "remove" in request.POST:
        stored.delete()
        messages.success(request, f"{stored} is removed. Any tags are now spares.")
        return redirect("roster:members")
    form = MemberForm(posted(request), instance=stored, initial={} if stored else {"role": "", "qualification": ""})
    if form.is_valid():
        saved = form.save()
        described = f"{saved.get_role_display()} ({saved.get_qualification_display()})".lower()
        messages.success(request, f"{saved} is saved, as {described}.")
        return redirect("roster:members")
    return render(
        request, "roster/member.html", {"form": form, "member": stored, "title": title, "seats": seats_in_use()}
    )

"""Companies and agencies."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.roster.models import Agency, Company
from accountability.roster.pages.fields import Spelled, agency_field, posted
from accountability.roster.pages.weight import lists_everyone
from accountability.roster.spelling.duty import says_off
from accountability.roster.spelling.text import natural_order, quoted, words
from accountability.roster.spelling.units import DITTO, canonical_unit


def _unit(text: str) -> str:
    if says_off(text) or words(text) in DITTO:
        raise ValueError(f"{quoted(text)} means something else in a roster file: choose another name")
    return canonical_unit(text)


class CompanyForm(forms.ModelForm):  # type: ignore[type-arg]
    unit = Spelled(
        _unit,
        max_length=40,
        help_text="Such as Engine 1, which is kept as E1. Put a neighbour's town first: Northfield Engine 1.",
        error_messages={"unique": "There is already a company of this name."},
    )

    agency = agency_field()

    class Meta:
        model = Company
        fields = ["unit", "agency", "mutual_aid"]
        labels = {"mutual_aid": "A mutual-aid company, not one of ours"}


class AgencyForm(forms.ModelForm):  # type: ignore[type-arg]
    name = Spelled(max_length=80)

    class Meta:
        model = Agency
        fields = ["name"]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if any(words(other.name) == words(name) for other in Agency.objects.exclude(pk=self.instance.pk)):
            raise forms.ValidationError("There is already an agency of this name.")
        return name


@require(Role.COMMAND)
@lists_everyone
def companies(request: HttpRequest) -> HttpResponse:
    counted = Company.objects.select_related("agency").annotate(
        size=Count("members", distinct=True), seat_tags=Count("tags", distinct=True)
    )
    context = {
        "companies": sorted(counted, key=lambda company: natural_order(company.unit)),
        "agencies": Agency.objects.annotate(size=Count("companies")).order_by("name"),
    }
    return render(request, "roster/companies.html", context)


@require(Role.ADMINISTRATOR)
def company(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    stored = None if pk is None else get_object_or_404(Company, pk=pk)
    return _edit(
        request, CompanyForm, stored, "a company", "Its members stay, with no company. Its seat tags become spares."
    )


@require(Role.ADMINISTRATOR)
def agency(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    stored = None if pk is None else get_object_or_404(Agency, pk=pk)
    return _edit(request, AgencyForm, stored, "an agency", "Its companies and members stay, with no agency.")


def _edit(
    request: HttpRequest, form_class: Any, stored: Company | Agency | None, what: str, effect: str
) -> HttpResponse:
    title = str(stored or f"Add {what}")
    form = form_class(posted(request), instance=stored)
    if stored and "remove" in request.POST:
        stored.delete()
        messages.success(request, f"{title} is removed. {effect}")
    elif form.is_valid():
        messages.success(request, f"{form.save()} is saved.")
    else:
        return render(request, "roster/edit.html", {"form": form, "title": title, "stored": stored, "effect": effect})
    return redirect("roster:companies")

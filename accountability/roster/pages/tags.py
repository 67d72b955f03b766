"""Listing, enrolling and reissuing tags."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render

from accountability.access.guards import require
from accountability.access.roles import Role
from accountability.roster.held import held_tags
from accountability.roster.models import Company, Member, Tag, editing
from accountability.roster.pages.fields import Spelled, posted, seats_in_use, sentence
from accountability.roster.pages.weight import lists_everyone
from accountability.roster.readiness import Finding
from accountability.roster.spelling.tags import read_tag
from accountability.roster.spelling.text import natural_order, words
from accountability.storage.ingest.models import Receiver
from accountability.storage.ingest.models import Tag as HeardTag

PAGE_SIZE = 100
KINDS = [
    ("", "Tell from what is typed"),
    ("ibeacon", "iBeacon: UUID, major and minor"),
    ("eddystone", "Eddystone: namespace and instance"),
    ("altbeacon", "AltBeacon"),
    ("mac", "Bluetooth address"),
    ("epc", "RFID EPC"),
    ("badge", "Badge or card"),
]


class HolderForm(forms.Form):
    holder = forms.ChoiceField(label="Belongs to")
    seat = Spelled(
        required=False, max_length=40, suggestions="seats", help_text="Whoever rides in this seat carries the tag."
    )
    label = Spelled(required=False, max_length=40, help_text="What is written on the tag, if anything.")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        members = list(Member.objects.annotate(carries=Count("tags")).order_by("name", "number"))
        companies = sorted(Company.objects.all(), key=lambda company: natural_order(company.unit))
        self.holders: dict[str, Member | Company] = {f"member-{each.pk}": each for each in members}
        self.holders |= {f"seat-{each.pk}": each for each in companies}
        groups = [
            ("Members with no tag", [(f"member-{each.pk}", str(each)) for each in members if not each.carries]),
            ("Members with a tag", [(f"member-{each.pk}", str(each)) for each in members if each.carries]),
            ("Seats", [(f"seat-{each.pk}", f"A seat on {each}") for each in companies]),
        ]
        choices = [("", "Choose"), ("spare", "Nobody: a spare"), *(group for group in groups if group[1])]
        self.fields["holder"].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("holder", "").startswith("seat-") and self.cleaned_data.get("seat") == "":
            self.add_error("seat", "Name the seat, such as Nozzle.")
        return self.cleaned_data

    def issue(self, tag: Tag) -> None:
        holder = self.holders.get(self.cleaned_data["holder"])
        tag.member = holder if isinstance(holder, Member) else None
        tag.company = holder if isinstance(holder, Company) else None
        tag.seat = self.cleaned_data["seat"] if tag.company else ""


class EnrolForm(HolderForm):
    tag = Spelled(max_length=200, help_text="As printed on it or shown by its app. A badge reader may type it here.")
    kind = forms.ChoiceField(choices=KINDS, required=False)
    take_from = forms.CharField(required=False)  # the holder that the page warned of

    def clean(self) -> dict[str, Any]:
        given = super().clean()
        try:
            if given.get("tag"):
                given["tag"] = read_tag(given["tag"], given.get("kind", ""))
        except ValueError as error:
            self.add_error("tag", sentence(error))
        return given


@require(Role.COMMAND)
@lists_everyone
def tags(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "")[:200]
    asked = words(query).split()
    every = Tag.objects.select_related("member", "company")
    found = [tag for tag in every if all(word in _searchable(tag) for word in asked)]
    found.sort(key=lambda tag: (tag.member is not None, natural_order(f"{tag.holder} {tag.label} {tag.identifier}")))
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    heard = HeardTag.objects.in_bulk([tag.identifier for tag in page])
    rows = [Finding.of(None, tag, heard) for tag in page]
    return render(request, "roster/tags.html", {"page": page, "rows": rows, "query": query})


def _searchable(tag: Tag) -> str:
    return words(f"{tag.holder} {tag.label} {tag.identifier}").replace(" ", "")


@require(Role.COMMAND)
@lists_everyone
def enrol(request: HttpRequest) -> HttpResponse:
    form, taken = EnrolForm(posted(request), initial={"holder": request.GET.get("holder", "")}), ""
    if form.is_valid():
        with editing():
            given = form.cleaned_data
            tag = Tag.objects.filter(identifier=given["tag"]).first() or Tag(identifier=given["tag"])
            before = tag.holder if tag.member or tag.company else ""
            form.issue(tag)
            if before in ("", tag.holder, given["take_from"]):
                tag.label = given["label"] or tag.label
                tag.save()
                messages.success(request, _issued(tag))
                return redirect("roster:enrol")
            taken = before
    receivers = sorted(Receiver.objects.all(), key=lambda receiver: (not receiver.working, natural_order(receiver.id)))
    context = {"form": form, "taken": taken, "receivers": receivers, "seats": seats_in_use()}
    return render(request, "roster/enrol.html", context)


def _issued(tag: Tag) -> str:
    return f"{tag.identifier} " + (f"now belongs to {tag.holder}." if tag.member or tag.company else "is now a spare.")


@require(Role.COMMAND)
def held(request: HttpRequest) -> JsonResponse:
    """What the enrolment page polls."""
    receiver = Receiver.objects.filter(pk=request.GET.get("receiver", "").replace("\0", "")).first()
    found = held_tags(receiver.id) if receiver else []
    known = {tag.identifier: tag.holder for tag in Tag.objects.filter(identifier__in=[each.tag for each in found])}
    offered = [{"tag": each.tag, "rssi_dbm": each.rssi_dbm, "holder": known.get(each.tag, "")} for each in found]
    return JsonResponse({"working": bool(receiver and receiver.working), "tags": offered})


@require(Role.COMMAND)
@lists_everyone
def tag(request: HttpRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(Tag, pk=pk)
    holder = (
        f"member-{stored.member_id}" if stored.member else f"seat-{stored.company_id}" if stored.company else "spare"
    )
    form = HolderForm(posted(request), initial={"holder": holder, "seat": stored.seat, "label": stored.label})
    if "remove" in request.POST:
        stored.delete()
        messages.success(request, f"{stored.identifier} is removed.")
    elif form.is_valid():
        form.issue(stored)
        stored.label = form.cleaned_data["label"]
        stored.save()
        messages.success(request, _issued(stored))
    else:
        return render(request, "roster/tag.html", {"form": form, "tag": stored, "seats": seats_in_use()})
    return redirect("roster:tags")

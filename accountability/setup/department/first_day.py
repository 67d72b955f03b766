"""The checklist of a department's first day. Each item ticks itself from what is really there."""

from typing import NamedTuple
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from accountability.access.guards import require
from accountability.access.models import Token
from accountability.access.roles import Role
from accountability.copies.standby.status import is_protected
from accountability.roster.models import Member, Tag
from accountability.setup.department.choices import default_policy, own_packs, time_zone_is_fixed, use_time_zone
from accountability.setup.department.models import Department
from accountability.setup.kits.models import KitReceiver
from accountability.storage.journal.models import Incident
from policies.loader import load_policy


class Item(NamedTuple):
    key: str
    title: str
    done: bool
    state: str
    optional: bool = False


class NameForm(forms.Form):
    name = forms.CharField(label="Department", max_length=120)
    time_zone = forms.ChoiceField(label="Time zone")

    def __init__(self, sent: dict[str, str] | None = None) -> None:
        super().__init__(
            sent, initial={"name": Department.get().name, "time_zone": settings.TIME_ZONE}, label_suffix=""
        )
        zones = {zone for zone in available_timezones() if "/" in zone} | {"UTC", settings.TIME_ZONE}
        field = self.fields["time_zone"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(zone, zone.replace("_", " ")) for zone in sorted(zones)]
        if time_zone_is_fixed():
            field.disabled, field.help_text = True, "PARBOARD_TIME_ZONE sets it on this server."


def items() -> list[Item]:
    department = Department.get()
    members, tags, receivers = Member.objects.count(), Tag.objects.count(), KitReceiver.objects.count()
    tablets = Token.objects.filter(kind=Token.Kind.TABLET, revoked_at=None).count()
    chosen = department.policy == default_policy()
    practised = Incident.objects.filter(practice=True, lines__text__contains='"state":"complete"').exists()
    return [
        Item("name", "Department and time zone", bool(department.name), f"{department.name}, {settings.TIME_ZONE}"),
        Item("roster", "Roster", bool(members), _count(members, "member")),
        Item("procedure", "Procedure", chosen, load_policy(department.policy, own_packs()).title if chosen else ""),
        Item("tablets", "Tablets", bool(tablets), f"{_count(tablets, 'tablet')} joined"),
        Item(
            "tags",
            "Tags and receivers",
            bool(tags and receivers),
            f"{_count(tags, 'tag')}, {_count(receivers, 'receiver')}",
            optional=True,
        ),
        Item("standby", "Standby or backup", is_protected(), "A second copy has been arranged"),
        Item("practice", "A practice fire", practised, "A practice PAR was completed"),
    ]


def is_first_day() -> bool:
    """A real incident, open or past, takes the front page."""
    return not (Department.get().hides_checklist or Incident.objects.filter(practice=False).exists())


def checklist(form: NameForm | None = None) -> dict[str, object]:
    listed = items()
    left = [item for item in listed if not (item.done or item.optional)]
    return {"todo": listed, "left": left, "next": left[0].key if left else "", "form": form or NameForm()}


@require(Role.ADMINISTRATOR)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "department/index.html", checklist())


@require(Role.ADMINISTRATOR)
@require_POST
def name(request: HttpRequest) -> HttpResponse:
    form = NameForm(request.POST.dict())
    if not form.is_valid():
        return render(request, "department/index.html", checklist(form), status=422)
    zone = {} if time_zone_is_fixed() else {"time_zone": form.cleaned_data["time_zone"]}
    Department.choose(name=form.cleaned_data["name"], **zone)
    use_time_zone()
    return redirect("department:index")


@require(Role.ADMINISTRATOR)
@require_POST
def hide(request: HttpRequest) -> HttpResponse:
    Department.choose(hides_checklist=True)
    messages.info(request, "The checklist is still under Set up.")
    return redirect("board:index")


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"

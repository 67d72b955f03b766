"""What the rest of the project asks of the department's choices. Call from a thread that may use the database."""

import os
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from django.conf import settings
from django.utils import timezone

from accountability.setup.department.models import Department
from accountability.storage.home import home_dir
from accountability.storage.journal.models import Incident
from policies.loader import DEFAULT, PolicyError, load_policy


def own_packs() -> Path:
    return home_dir() / "policies"


def default_policy() -> str:
    return _loadable(Department.get().policy)


def likely_policy() -> str:
    """The one to offer for a new incident: the department's, or else the one that was last used."""
    used = Incident.objects.filter(practice=False).order_by("-id").values_list("policy", flat=True)
    return _loadable(Department.get().policy or used.first())


def _loadable(name: str | None) -> str:
    """A policy that has since been broken or deleted must not keep a commander from opening an incident."""
    try:
        return load_policy(name or DEFAULT, own_packs()).name
    except PolicyError:
        return DEFAULT


def time_zone_is_fixed() -> bool:
    return bool(os.environ.get("PARBOARD_TIME_ZONE"))


def use_time_zone() -> None:
    """Make the chosen zone the whole process's: shifts and incident numbers are worked out beyond any request."""
    chosen = Department.get().time_zone
    if chosen and chosen != settings.TIME_ZONE and not time_zone_is_fixed():
        try:
            settings.TIME_ZONE = ZoneInfo(chosen).key
        except ZoneInfoNotFoundError:  # chosen on a machine with a newer list of zones
            return
        timezone.get_default_timezone.cache_clear()  # type: ignore[attr-defined]

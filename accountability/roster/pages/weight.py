"""Pages that list the whole roster. For a county's, that takes seconds, which the server itself cannot spare."""

from django.http import HttpRequest

from accountability.offload.lanes import ROSTERS, Lane
from accountability.offload.pages import offloaded
from accountability.roster.models import Member, Tag

MOST_ROWS_IN_THE_SERVER = 3000


def _lane(request: HttpRequest, **parts: object) -> Lane | None:
    return ROSTERS if Member.objects.count() + Tag.objects.count() > MOST_ROWS_IN_THE_SERVER else None


lists_everyone = offloaded(_lane)

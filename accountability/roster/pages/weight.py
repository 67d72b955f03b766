"""Whatever lists the whole roster. For a county's, that takes seconds, which the server itself cannot spare."""

from accountability.roster.models import Member, Tag
from accountability.server.offload.lanes import LIVE_ROSTER, ROSTERS
from accountability.server.offload.pages import offloaded, offloaded_route

MOST_ROWS_IN_THE_SERVER = 3000


def _is_large() -> bool:
    return Member.objects.count() + Tag.objects.count() > MOST_ROWS_IN_THE_SERVER


lists_everyone = offloaded(lambda request, **parts: ROSTERS if _is_large() else None)
searches_everyone = offloaded_route(lambda: LIVE_ROSTER if _is_large() else None)

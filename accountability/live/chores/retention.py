"""Raw batches and idle tags are deleted when they are old. Journals never are."""

from django.conf import settings

from accountability.live.models import Errand
from accountability.storage.ingest.models import Feed, StoredBatch, Tag
from accountability.storage.journal import clock

LEAST_KEPT_S = 3600.0  # a restart, a retry and a walk test all need the recent past
LEAST_TAG_KEPT_S = 90 * 86400.0
CHUNK = 500  # few enough that no command waits long behind them


def prune() -> bool:
    """Delete some of what is past its time, and say whether there may be more. Call inside a transaction."""
    kept_s = max(settings.RETENTION_DAYS * 86400, LEAST_KEPT_S)
    now = clock.now()
    old = StoredBatch.objects.filter(received__lt=now - kept_s).order_by("received")
    if ids := list(old.values_list("id", flat=True)[:CHUNK]):
        Feed.objects.filter(batch_id__in=ids).delete()
        Errand.objects.filter(batch_id__in=ids).delete()
        StoredBatch.objects.filter(id__in=ids).delete()
    if len(ids) < CHUNK:
        Tag.objects.filter(heard_clock__lt=now - max(kept_s, LEAST_TAG_KEPT_S)).delete()
    return len(ids) == CHUNK

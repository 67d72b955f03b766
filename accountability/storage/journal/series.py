"""After a restore or a takeover, incidents may exist of which this database knows nothing.

No later incident may take one's id, at which its tablets still aim their taps, or its number, which is on paper.
"""

import secrets

from django.db import connection
from django.utils import timezone

from accountability.storage.journal.models import Incident, Year

LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # with no vowels they spell nothing
TABLE = Incident._meta.db_table


def begin_new_series() -> None:
    """Both are random, since the same backup may be restored twice. Call inside a transaction."""
    series = "".join(secrets.choice(LETTERS) for _ in range(3))
    Year.objects.update_or_create(year=timezone.localtime().year, defaults={"series": series})
    highest = Incident.objects.order_by("id").values_list("id", flat=True).last() or 0
    last_id = (highest // 10_000 + 1 + secrets.randbelow(100_000)) * 10_000
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [TABLE, last_id])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [TABLE])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [TABLE, last_id])

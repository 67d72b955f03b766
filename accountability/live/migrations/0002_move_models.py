"""Two models move to other apps. Their tables stay as they are."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("live", "0001_initial"), ("journal", "0002_clock_mark"), ("ingest", "0002_feed")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[migrations.DeleteModel("ClockMark"), migrations.DeleteModel("Feed")]
        )
    ]

"""The model moves between apps. Its table stays as it is."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("journal", "0001_initial"), ("live", "0001_initial")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="ClockMark",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("clock", models.FloatField()),
                        ("wall", models.FloatField()),
                        ("uptime", models.FloatField()),
                        ("boot", models.CharField(max_length=64)),
                        ("unbroken_since", models.FloatField()),
                    ],
                    options={"db_table": "live_clockmark"},
                ),
            ]
        )
    ]

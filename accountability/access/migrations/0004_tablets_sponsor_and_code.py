import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("access", "0003_dispatch_role"),
    ]

    operations = [
        migrations.AddField(
            model_name="link",
            name="code_digest",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AddField(
            model_name="token",
            name="added_by",
            field=models.CharField(blank=True, max_length=80),
        ),
        migrations.AddField(
            model_name="token",
            name="sponsor",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="tablets", to="access.account"
            ),
        ),
    ]

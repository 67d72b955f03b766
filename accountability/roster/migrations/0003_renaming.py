from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("roster", "0002_qualification"),
    ]

    operations = [
        migrations.CreateModel(
            name="Renaming",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("old_number", models.CharField(max_length=64)),
                ("old_name", models.CharField(max_length=120)),
                ("number", models.CharField(max_length=64)),
                ("name", models.CharField(max_length=120)),
            ],
        ),
    ]

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("roster", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="member",
            name="qualification",
            field=models.CharField(
                choices=[("interior", "Interior"), ("exterior", "Exterior only"), ("junior", "Junior")],
                default="interior",
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="meaning",
            name="kind",
            field=models.CharField(max_length=20),
        ),
        migrations.AlterField(
            model_name="meaning",
            name="meaning",
            field=models.CharField(max_length=40),
        ),
    ]

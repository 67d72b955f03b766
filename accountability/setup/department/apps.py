from django.apps import AppConfig


class DepartmentConfig(AppConfig):
    name = "accountability.setup.department"

    def ready(self) -> None:
        from accountability.setup.department.choices import use_time_zone
        from accountability.storage.database import opened

        opened.connect(lambda **_: use_time_zone(), weak=False)

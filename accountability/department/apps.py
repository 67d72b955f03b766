from django.apps import AppConfig


class DepartmentConfig(AppConfig):
    name = "accountability.department"

    def ready(self) -> None:
        from accountability.database import opened
        from accountability.department.choices import use_time_zone

        opened.connect(lambda **_: use_time_zone(), weak=False)

from django.apps import AppConfig


class StandbyConfig(AppConfig):
    name = "accountability.standby"

    def ready(self) -> None:
        from accountability.database import opened
        from accountability.standby.read_only import guard_copy

        opened.connect(guard_copy)

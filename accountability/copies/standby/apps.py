from django.apps import AppConfig


class StandbyConfig(AppConfig):
    name = "accountability.copies.standby"

    def ready(self) -> None:
        from accountability.copies.standby.read_only import guard_copy
        from accountability.storage.database import opened

        opened.connect(guard_copy)

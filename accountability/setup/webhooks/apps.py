from django.apps import AppConfig


class WebhooksConfig(AppConfig):
    name = "accountability.setup.webhooks"

    def ready(self) -> None:
        from accountability.setup.webhooks.queue import queue_entries
        from accountability.storage.journal.signals import entries_stored

        entries_stored.connect(queue_entries)

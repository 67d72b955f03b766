from django.apps import AppConfig


class RecordsConfig(AppConfig):
    name = "accountability.records"
    label = "reports"  # as earlier releases knew it

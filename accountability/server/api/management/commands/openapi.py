from typing import Any

from django.core.management.base import BaseCommand

from accountability.server.api.description import describe_api


class Command(BaseCommand):
    help = "Print the API's OpenAPI description."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(describe_api())

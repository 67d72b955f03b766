"""`parboard django`: Django's own commands, such as `shell` and `makemigrations`, on the home."""

import os

from django.core.management import execute_from_command_line

from accountability.storage.home import open_home, prepare_home

# These are how one mends a database that cannot be migrated, so they must not migrate it first.
SCHEMA_COMMANDS = {"makemigrations", "migrate", "showmigrations", "sqlmigrate", "check", "help", "--help"}


def main(argv: list[str]) -> int:
    if not argv or argv[0] in SCHEMA_COMMANDS:
        prepare_home()
        os.environ["DJANGO_SETTINGS_MODULE"] = "accountability.settings"
    else:
        open_home()
    execute_from_command_line(["parboard django", *argv])
    return 0

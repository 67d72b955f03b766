"""The `parboard` command. Each subcommand is imported on use, so those that store nothing never start Django."""

import os
import sys
from importlib import import_module
from importlib.metadata import version

from accountability.errors import ParboardError
from accountability.printable import printable

# name: (a module with `main(argv) -> int`, what it does)
SUBCOMMANDS = {
    "serve": ("accountability.server.serving.cli", "run the server"),
    "demo": ("accountability.practice.demo.cli", "serve a simulated fire from a throwaway home"),
    "token": ("accountability.access.token_cli", "create, list and revoke tokens"),
    "user": ("accountability.access.user_cli", "list accounts and recover a lost password"),
    "policy": ("accountability.cli.policies", "list, show, check and start policy packs"),
    "roster": ("accountability.roster.cli", "check, import and export rosters"),
    "dispatch": ("accountability.setup.dispatch.cli", "print what a dispatch page says, storing nothing"),
    "replay": ("accountability.practice.drills.cli", "run a drill at full speed, storing nothing"),
    "portal": ("accountability.cli.trace_files.cli", "replay a recorded portal, or calibrate one from a walk"),
    "verify": ("accountability.storage.journal.cli", "check that no journal entry was altered or removed"),
    "backup": ("accountability.copies.backup.backup_cli", "copy the home into one file, even while serving"),
    "restore": ("accountability.copies.standby.restore_cli", "fill an empty home from a backup"),
    "takeover": ("accountability.copies.standby.takeover_cli", "make the standby in this home the server"),
    "django": ("accountability.cli.django_commands", "run one of Django's own commands"),
}


def usage() -> str:
    rows = "".join(f"\n  {name:9}{summary}" for name, (_, summary) in SUBCOMMANDS.items())
    return f"usage: parboard COMMAND [--help] ...\n{rows}"


def main(argv: list[str] | None = None) -> int:
    name, *rest = (sys.argv[1:] if argv is None else argv) or ["--help"]
    if name in ("-h", "--help", "help"):
        print(usage())
        return 0
    if name == "--version":
        print(version("parboard"))
        return 0
    if name not in SUBCOMMANDS:
        print(f"parboard: no command is named {name!r}\n{usage()}", file=sys.stderr)
        return 2
    try:
        return int(import_module(SUBCOMMANDS[name][0]).main(rest))
    except BrokenPipeError:
        # The reader left, as `head` does; keep Python's last flush from complaining.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ParboardError, OSError) as error:
        print(printable(f"parboard {name}: {error}"), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130

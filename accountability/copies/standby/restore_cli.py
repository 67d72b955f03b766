"""`parboard restore`: fill a home from a backup, or from the running copy on a stick."""

import argparse

from accountability.copies.backup.errors import BackupError
from accountability.copies.backup.filling import fill_home
from accountability.copies.backup.scratch import unwind_when_stopped
from accountability.storage.home import open_home, prepare_home, sole_server, typed_path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard restore", description="Fill an empty home from a backup.")
    parser.add_argument("file", help="a backup, or the folder of a running copy")
    parser.add_argument("--replace", action="store_true", help="set aside what the home holds now; nothing is deleted")
    args = parser.parse_args(argv)
    source = typed_path(args.file)
    if not source.exists():
        raise BackupError(f"there is no file {source}")
    unwind_when_stopped()
    with sole_server():
        manifest = fill_home(prepare_home(), source, args.replace)
        home = open_home()
        from accountability.copies.standby.terms import finish_restoring
        from accountability.live.engine import Engine

        incidents = finish_restoring()
        print(f"Restored {home} as it was at {manifest.made_at:%Y-%m-%d %H:%M:%S %z}.")
        for incident in incidents:
            Engine().current(incident.id)  # so that its journal has the gap even if no server is ever started
            print(f"Incident {incident.number} is open, and knows nothing of what happened since. Call a PAR.")
    print("Any token, tablet or account removed since then works again: check the Access and Tablets pages.")
    return 0

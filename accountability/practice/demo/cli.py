"""`parboard demo`."""

import argparse
import os
import tempfile

from accountability.practice.demo import situations
from accountability.server.serving.cli import DEFAULT_PORT, port_number
from accountability.server.serving.server import serve
from accountability.storage.home import open_home
from policies.loader import DEFAULT, list_policies


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard demo", description="Serve a simulated fire from a throwaway home.")
    parser.add_argument("--port", type=port_number, default=DEFAULT_PORT, help="default 8000; 0 takes any free one")
    parser.add_argument("--policy", choices=[policy.name for policy in list_policies()], default=DEFAULT)
    parser.add_argument("--situation", choices=list(situations.SITUATIONS), default=situations.DEFAULT)
    options = parser.parse_args(argv)
    with tempfile.TemporaryDirectory(prefix="parboard-demo-", ignore_cleanup_errors=True) as home:
        # Invented people must never reach a department's real database.
        os.environ["PARBOARD_HOME"] = home
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        open_home()
        _serve(options.port, options.policy, options.situation)
    return 0


def _serve(port: int, policy: str, situation: str) -> None:
    from django.conf import settings

    from accountability.access.links import sign_in_link
    from accountability.access.roles import Role
    from accountability.practice.demo import department
    from accountability.practice.demo.show import Show

    show = settings.DEMO = Show(policy, situation)
    show.tokens = department.set_up()

    def announce(url: str) -> None:
        link = sign_in_link("Visitor", Role.ADMINISTRATOR, "/demo/", uses=20)
        print(
            f"Parboard is serving a simulated fire. Nothing is kept; Ctrl-C ends it.\nSign in at {url}{link}",
            flush=True,
        )

    serve(port, on_ready=announce, background=[show.run])

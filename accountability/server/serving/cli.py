"""`parboard serve`."""

import argparse
import ipaddress

from accountability.server.serving.server import serve

DEFAULT_PORT = 8000


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard serve", description="Run the server.")
    parser.add_argument("--port", type=port_number, default=DEFAULT_PORT, help="default 8000; 0 takes any free one")
    parser.add_argument("--bind", type=_address, metavar="ADDRESS", help="listen on this address alone")
    reach = parser.add_mutually_exclusive_group()
    reach.add_argument("--lan", action="store_true", help="serve HTTPS to the local network")
    reach.add_argument("--behind-proxy", action="store_true", help="believe X-Forwarded-For and X-Forwarded-Proto")
    parser.add_argument("--follow", nargs="?", const="", metavar="URL", help="run as that server's standby")
    parser.add_argument("--code", help="with --follow, the first time: from the server's Standby page")
    parser.add_argument("--copy-to", metavar="FOLDER", help="from now on, keep a running copy there: a USB stick")
    options = parser.parse_args(argv)
    if options.code and options.follow is None:
        parser.error("--code pairs a standby, so it needs --follow")
    if options.bind and not (options.lan or options.behind_proxy or ipaddress.ip_address(options.bind).is_loopback):
        parser.error("--bind would expose plain HTTP: add --lan for HTTPS, or --behind-proxy if a proxy supplies it")
    serve(
        options.port,
        options.lan,
        bind=options.bind,
        behind_proxy=options.behind_proxy,
        follow=options.follow,
        code=options.code,
        copy_to=options.copy_to,
    )
    return 0


def port_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port: they run from 0 to 65535")
    return int(text)


def _address(text: str) -> str:
    try:
        return str(ipaddress.ip_address(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not an IP address") from None

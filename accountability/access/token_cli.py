"""`parboard token`: create, list and revoke tokens."""

import argparse
import time

from accountability.access.errors import AccessError
from accountability.access.names import clean_name, name_key
from accountability.access.roles import Role
from accountability.access.table import print_table
from accountability.storage.home import open_home


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="parboard token", description="Create, list and revoke tokens.")
    actions = parser.add_subparsers(dest="action", required=True)
    create = actions.add_parser("create", help="print a new token, which is never shown again")
    create.add_argument("name", help="who or what uses it; the journal records this name")
    create.add_argument("--role", required=True, choices=[role.value for role in Role])
    actions.add_parser("list", help="list programs' tokens, tablets and signed-in browsers")
    revoke = actions.add_parser("revoke", help="refuse a token from now on, and close its sockets")
    revoke.add_argument("token", help="its name, or its id from the list")
    args = parser.parse_args(argv)

    open_home()
    if args.action == "create":
        _create(args.name, Role(args.role))
    elif args.action == "list":
        _list()
    else:
        _revoke(args.token)
    return 0


def _create(name: str, role: Role) -> None:
    from accountability.access.tokens import create_token

    print(create_token(name, role)[1])


def _list() -> None:
    from accountability.access.tokens import live_tokens

    rows = [(t.id, t.name, t.role, t.kind, t.created_at, t.last_used_at) for t in live_tokens()]
    print_table(("id", "name", "role", "kind", "created", "last used"), rows)


def _revoke(wanted: str) -> None:
    from accountability.access.cache import FRESH_S
    from accountability.access.tokens import live_tokens, revoke_token

    key = name_key(clean_name(wanted))
    found = [token for token in live_tokens() if key in (name_key(token.name), f"#{token.id}", str(token.id))]
    if not found:
        raise AccessError(f"No token in use has the name or id {wanted!r}. `parboard token list` shows them.")
    if len(found) > 1:
        choices = ", ".join(f"'#{token.id}' ({token.name}, {token.role})" for token in found)
        raise AccessError(f"{wanted!r} fits several tokens. Give one of {choices}.")
    revoke_token(found[0].id)
    time.sleep(FRESH_S)  # so that no worker still accepts it once this command has returned
    print(f"Revoked {found[0].name} ({found[0].role}).")

"""`parboard user`: accounts from the terminal, above all for an administrator who has lost a password."""

import argparse
import sys
import time
from getpass import getpass

from accountability.access.errors import AccessError
from accountability.access.roles import PEOPLE, Role
from accountability.access.table import print_table
from accountability.storage.home import open_home


def main(argv: list[str]) -> int:
    args = _parser().parse_args(argv)
    open_home()
    from accountability.access import accounts
    from accountability.access.cache import FRESH_S
    from accountability.access.models import Account

    if args.action == "list":
        print_table(("name", "role", "created"), Account.objects.values_list("name", "role", "created_at"))
        return 0
    if args.action == "add":
        account = accounts.create_account(args.name, Role(args.role), _read_password())
        print(f"Added {account.name} ({account.role}).")
        return 0
    account = accounts.find_account(args.name)
    if args.action == "password":
        outcome = accounts.set_password(account, _read_password())
    elif args.action == "role":
        accounts.set_role(account, Role(args.role))
        outcome = f"{account.name} now has the role {args.role}."
    else:
        outcome = accounts.remove_account(account)
    time.sleep(FRESH_S)  # so that every worker knows by the time this command returns
    print(outcome)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="parboard user",
        description="Manage people's accounts. A password is asked for, or read from a pipe on standard input.",
    )
    roles = [role.value for role in PEOPLE]
    named = argparse.ArgumentParser(add_help=False)
    named.add_argument("name")
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("list", help="list the accounts")
    add = actions.add_parser("add", parents=[named], help="add an account")
    add.add_argument("--role", required=True, choices=roles)
    actions.add_parser("password", parents=[named], help="set a new password")
    actions.add_parser("role", parents=[named], help="change an account's role").add_argument("role", choices=roles)
    actions.add_parser("remove", parents=[named], help="remove an account and sign it out everywhere")
    return parser


def _read_password() -> str:
    try:
        if not sys.stdin.isatty():
            return sys.stdin.buffer.readline().decode("utf-8-sig").rstrip("\r\n")
        password = getpass("New password: ")
        if getpass("Again: ") != password:
            raise AccessError("The two passwords differ.")
    except UnicodeDecodeError:
        raise AccessError("The password is not UTF-8 text.") from None
    except EOFError:
        raise AccessError("No password was given.") from None
    return password

"""People's accounts. A server never loses its last administrator."""

from django.db import IntegrityError, transaction
from django.db.models import Q

from accountability.access.errors import AccessError
from accountability.access.expiry import incident_is_open
from accountability.access.links import has_administrator, spend
from accountability.access.models import Account, Link
from accountability.access.names import clean_name, name_key
from accountability.access.passwords import hash_new_password
from accountability.access.roles import PEOPLE, Role, admitted
from accountability.access.tokens import recheck_soon, revoke


def draft_account(name: str, role: Role, password: str | None) -> Account:
    """Checked and hashed, but not stored: the hash is too slow to hold the database for."""
    name = clean_name(name)
    _check_role(role)
    hashed = "" if password is None else hash_new_password(password, name)
    return Account(name=name, key=name_key(name), role=role.value, password=hashed)


def create_account(name: str, role: Role, password: str | None) -> Account:
    """Without a password, nobody can sign in to it until one is set."""
    return _store(draft_account(name, role, password))


def create_first_administrator(link: Link, name: str, password: str) -> Account:
    account = draft_account(name, Role.ADMINISTRATOR, password)
    with transaction.atomic():
        # Each start prints a link of its own; locking them all lets only one through.
        list(Link.objects.select_for_update().filter(purpose=Link.Purpose.SETUP).order_by("id"))
        if has_administrator() or not spend(link):
            raise AccessError("This link has been used.")
        return _store(account)


def find_account(name: str) -> Account:
    account = Account.objects.filter(key=name_key(clean_name(name))).first()
    if account is None:
        raise AccessError(f"No account is named {name!r}. `parboard user list` shows them.")
    return account


def set_password(account: Account, password: str, keep_token_id: int | None = None, link: Link | None = None) -> str:
    """Signs the account's other browsers out, unless an incident is open. Says which it did."""
    hashed = hash_new_password(password, account.name)
    with transaction.atomic():
        if link and not spend(link):
            raise AccessError("This link has been used.")
        Account.objects.filter(id=account.id).update(password=hashed)
        Link.objects.filter(account=account).delete()
        others = account.sessions.filter(revoked_at=None).exclude(id=keep_token_id or 0)
        if incident_is_open() and others.exists():
            return "The password is set. An incident is open, so browsers already signed in stay signed in."
        return "The password is set, and other browsers are signed out." if revoke(others) else "The password is set."


@transaction.atomic
def set_role(account: Account, role: Role) -> None:
    """Takes effect in the account's open browsers too. No tablet that it added may go on commanding if it may not."""
    _check_role(role)
    if role != Role.ADMINISTRATOR:
        _keep_an_administrator(account)
    Account.objects.filter(id=account.id).update(role=role.value)
    account.sessions.filter(revoked_at=None).update(role=role.value)
    if role not in admitted([Role.COMMAND]):
        account.tablets.filter(revoked_at=None, role=Role.COMMAND).update(role=role.value)
    Link.objects.filter(Q(issuer__account=account) | Q(issuer__sponsor=account)).delete()
    recheck_soon()


@transaction.atomic
def remove_account(account: Account) -> str:
    """The tablets that it added go with it. Says what was done."""
    _keep_an_administrator(account)
    revoke(account.sessions.all())
    tablets = ", ".join(account.tablets.filter(revoked_at=None).values_list("name", flat=True))
    revoke(account.tablets.all())
    account.delete()
    outcome = f"{account.name} is removed and signed out."
    return f"{outcome} So are the tablets that they added: {tablets}." if tablets else outcome


def _store(account: Account) -> Account:
    try:
        with transaction.atomic():
            account.save()
    except IntegrityError:
        raise AccessError(f"There is already an account named {account.name}.") from None
    if account.role == Role.ADMINISTRATOR:
        Link.objects.filter(purpose=Link.Purpose.SETUP).delete()
    return account


def _check_role(role: Role) -> None:
    if role not in PEOPLE:
        raise AccessError("A node has a token, not an account.")


def _keep_an_administrator(leaving: Account) -> None:
    administrators = list(Account.objects.select_for_update().filter(role=Role.ADMINISTRATOR))
    if leaving in administrators and not any(other.password for other in administrators if other != leaving):
        raise AccessError(f"{leaving.name} is the only administrator who can sign in. Make another one first.")

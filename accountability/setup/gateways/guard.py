"""Admits a node token in whichever way a gateway's settings page can send one."""

from base64 import b64decode

from django.http import HttpRequest

from accountability.access.guards import Bearer
from accountability.access.roles import Principal, Role, admitted


class GatewayToken(Bearer):
    """A bearer header, the password of Basic authentication, or `?token=`."""

    def __init__(self) -> None:
        super().__init__(admitted((Role.NODE,)))

    def __call__(self, request: HttpRequest) -> Principal:
        # In the query and never the path, since the path of a failed request is logged.
        if secret := request.GET.get("token") or _basic_password(request.META.get("HTTP_AUTHORIZATION", "")):
            request.META["HTTP_AUTHORIZATION"] = f"Bearer {secret}"
        return super().__call__(request)


def _basic_password(header: str) -> str:
    scheme, _, encoded = header.strip().partition(" ")
    try:
        return b64decode(encoded).decode().partition(":")[2] if scheme.lower() == "basic" else ""
    except ValueError:
        return ""

"""Routes each connection. There is no bare `application`: only `parboard serve` also runs the writer behind it."""

from typing import Any

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application
from django.urls import get_resolver, re_path

from accountability.access.sockets import Receive, Send
from accountability.live.boards.routing import websocket_urlpatterns


async def _no_such_socket(scope: dict[str, Any], receive: Receive, send: Send) -> None:
    await receive()
    await send({"type": "websocket.close"})


def build_application() -> Any:
    django: Any = get_asgi_application()
    anything_else: Any = _no_such_socket
    _ = get_resolver().url_patterns  # now, so that the first tap does not wait for every page to be imported
    return ProtocolTypeRouter(
        {
            "http": django,
            "websocket": URLRouter([*websocket_urlpatterns, re_path("", anything_else)]),
        }
    )

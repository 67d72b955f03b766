from typing import Any, cast

from django.urls import path

from accountability.access.roles import Role
from accountability.access.sockets import guard_socket
from accountability.live.boards.socket import BoardConsumer

websocket_urlpatterns = [
    path("ws/incidents/<int:incident_id>", cast(Any, guard_socket(BoardConsumer.as_asgi(), Role.COMMAND, Role.VIEWER))),
]

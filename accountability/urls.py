from django.urls import include, path

from accountability.server.api.health import health
from accountability.server.api.root import api

APPS_WITH_PAGES = (
    "access",
    "setup.department",
    "roster",
    "setup.kits",
    "records",
    "setup.webhooks",
    "setup.dispatch",
    "copies.standby",
    "practice.demo",
    "board",
)

urlpatterns = [
    path("health", health, name="health"),
    path("api/v1/", api.urls),
    *(path("", include(f"accountability.{app}.urls")) for app in APPS_WITH_PAGES),
]

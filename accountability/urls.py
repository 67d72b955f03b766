from django.urls import include, path

from accountability.api.health import health
from accountability.api.root import api

APPS_WITH_PAGES = (
    "access",
    "department",
    "roster",
    "kits",
    "reports",
    "webhooks",
    "dispatch",
    "standby",
    "demo",
    "board",
)

urlpatterns = [
    path("health", health, name="health"),
    path("api/v1/", api.urls),
    *(path("", include(f"accountability.{app}.urls")) for app in APPS_WITH_PAGES),
]

"""Django's settings. What may differ between installations comes from the environment: see docs/deployment.md."""

import os
from importlib.util import find_spec
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import tzlocal

from accountability.errors import HomeError
from accountability.storage import home
from accountability.storage.database import describe_database

HOME = home.prepare_home()
SECRET_KEY = (HOME / home.SECRET_KEY).read_text(encoding="utf-8").strip()
DEBUG = False
# A vehicle's address changes from one network to the next, so access/hosts.py checks the Host header instead.
ALLOWED_HOSTS = ["*"]

PARBOARD_APPS = [
    "server.site",
    "access",
    "setup.department",
    "storage.journal",
    "storage.ingest",
    "live",
    "server.api",
    "roster",
    "setup.kits",
    "setup.gateways",
    "board",
    "records",
    "setup.webhooks",
    "setup.dispatch",
    "copies.standby",
    "practice.demo",
]
INSTALLED_APPS = [
    "django.contrib.messages",
    "django.contrib.staticfiles",
    *(f"accountability.{app}" for app in PARBOARD_APPS),
]
MIDDLEWARE = [
    "accountability.access.middleware.AccessMiddleware",
    "servestatic.middleware.ServeStaticMiddleware",
    "accountability.copies.standby.read_only.middleware",
    "accountability.access.once.middleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
]
MESSAGE_STORAGE = "django.contrib.messages.storage.cookie.CookieStorage"
CSRF_FAILURE_VIEW = "accountability.access.views.sign_in.csrf_failure"
ROOT_URLCONF = "accountability.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.messages.context_processors.messages",
                "accountability.access.context.principal",
            ]
        },
    }
]

DATABASES = {"default": describe_database(HOME / home.DATABASE if home.is_embedded() else None)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CHANNEL_LAYERS: dict[str, Any] = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}
if REDIS_URL := os.environ.get("REDIS_URL", ""):
    if find_spec("channels_redis") is None:
        raise HomeError('REDIS_URL needs the county extra: pip install "parboard[county]"')
    if not REDIS_URL.startswith(("redis://", "rediss://", "unix://")):
        raise HomeError("REDIS_URL must start with redis://, rediss:// or unix://")
    CHANNEL_LAYERS["default"] = {
        "BACKEND": "channels_redis.core.RedisChannelLayer",
        # redis-py's own time-out is as long as the layer's blocking read, and would cut every idle one.
        "CONFIG": {"hosts": [{"address": REDIS_URL, "socket_timeout": 15}], "prefix": "parboard", "expiry": 5},
    }

STATIC_URL = "/static/"
SERVESTATIC_USE_FINDERS = True
SERVESTATIC_ALLOW_ALL_ORIGINS = False
SERVESTATIC_MAX_AGE = 0  # browsers revalidate, so a board never runs an earlier release's scripts


def _time_zone() -> str:
    if not (chosen := os.environ.get("PARBOARD_TIME_ZONE")):
        try:
            return ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
        except (ZoneInfoNotFoundError, ValueError):
            return "UTC"
    try:
        return ZoneInfo(chosen).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise HomeError(f"PARBOARD_TIME_ZONE is {chosen!r}, not a zone such as America/Chicago") from None


def _retention_days() -> float:
    chosen = os.environ.get("PARBOARD_RETENTION_DAYS") or "30"
    if not chosen.replace(".", "", 1).isdecimal():
        raise HomeError(f"PARBOARD_RETENTION_DAYS is {chosen!r}, not a number of days")
    return float(chosen)


TIME_ZONE = _time_zone()
USE_TZ = True
USE_I18N = False
RETENTION_DAYS = _retention_days()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "accountability.server.logs.Formatter",
            "format": "{asctime} {levelname} {name}: {message}",
            "style": "{",
        }
    },
    "handlers": {"stderr": {"class": "scanners.console.LogHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # A refused request is the client's news, and a flood of them must not fill the disk.
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}

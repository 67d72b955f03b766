"""The one NinjaAPI, with every app's routes."""

import re

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from ninja import NinjaAPI
from ninja.errors import HttpError
from ninja.operation import Operation

from accountability.core.errors import Malformed
from accountability.server.api import errors, incidents, sightings
from accountability.server.api.bodies import StrictParser
from accountability.server.api.queries import known_parameters_only

APPS_WITH_ROUTES = ("access", "roster", "setup.kits", "setup.gateways", "board", "setup.dispatch", "copies.standby")


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients name their methods by these, so they leave out the package that an app is grouped in."""
        by_module = super().get_openapi_operation_id(operation)
        return re.sub(r"^accountability_(copies|server|setup)_", "accountability_", by_module)


api = Api(title="Parboard", version="1", urls_namespace="api", docs_url=None, openapi_url=None, parser=StrictParser())
api.add_decorator(known_parameters_only)
api.add_router("", incidents.router)
api.add_router("", sightings.router)
for app in APPS_WITH_ROUTES:
    api.add_router("", f"accountability.{app}.api.router")


def refuse(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    assert isinstance(error, Exception)
    if isinstance(error, Http404):
        status, detail = 404, str(error) or "Not found."
    elif not isinstance(error, HttpError):
        status, detail = errors.explain(error)
    elif isinstance(error.__cause__, Malformed):  # ninja wraps whatever its parser raises
        status, detail = errors.explain(error.__cause__)
    else:
        status, detail = error.status_code, str(error)
    return JsonResponse(errors.problem(error, detail), status=status, headers=errors.HEADERS.get(status))


for kind in (*errors.EXPECTED, HttpError, Http404):
    api.add_exception_handler(kind, refuse)

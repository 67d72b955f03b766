from django.http import HttpRequest, HttpResponse, JsonResponse

from accountability.access.guards import public
from accountability.access.quiet import unlogged
from accountability.live import duty, service

# A board that has lost its server asks the standby, which is another origin.
FROM_ANYWHERE = {"Access-Control-Allow-Origin": "*", "Cross-Origin-Resource-Policy": "cross-origin"}


@public
def health(request: HttpRequest) -> HttpResponse:
    """503 tells a load balancer that this worker, though it answers, is stuck, cannot store or was replaced."""
    now = duty.current
    ok = now.role != "replaced" and (service.writer is None or service.writer.is_well())
    said = {"ok": ok, "role": now.role, "term": now.term}
    return unlogged(JsonResponse(said, status=200 if ok else 503, headers=FROM_ANYWHERE))

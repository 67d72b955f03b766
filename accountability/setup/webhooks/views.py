"""The administrator's pages for webhooks."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accountability.access.guards import principal_of, require
from accountability.access.roles import Role
from accountability.access.views.forms import page
from accountability.setup.webhooks import queue
from accountability.setup.webhooks.forms import EndpointForm
from accountability.setup.webhooks.models import Delivery, Endpoint
from accountability.setup.webhooks.signing import new_secret

SHOWN = 50


@require(Role.ADMINISTRATOR)
@page
def index(request: HttpRequest) -> HttpResponse:
    form = EndpointForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        endpoint = Endpoint.objects.create(**form.cleaned_data, secret=new_secret())
        messages.success(request, "Added. Give the signing secret to whoever runs that system, then send a test.")
        return redirect("webhooks:endpoint", endpoint.id)
    counts = {state: Count("deliveries", filter=Q(deliveries__state=state)) for state in Delivery.State.values}
    context = {"form": form, "endpoints": Endpoint.objects.annotate(**counts).order_by("id")}
    return render(request, "webhooks/index.html", context, status=422 if form.errors else 200)


@require(Role.ADMINISTRATOR)
@page
def endpoint_page(request: HttpRequest, endpoint_id: int) -> HttpResponse:
    endpoint = get_object_or_404(Endpoint, id=endpoint_id)
    form = EndpointForm(request.POST if request.method == "POST" else None, endpoint=endpoint)
    if form.is_valid():
        Endpoint.objects.filter(id=endpoint.id).update(**form.cleaned_data)
        messages.success(request, "Saved.")
        return redirect("webhooks:endpoint", endpoint.id)
    context = {
        "endpoint": endpoint,
        "form": form,
        "deliveries": endpoint.deliveries.order_by("-id")[:SHOWN],
        "undelivered": endpoint.deliveries.exclude(state=Delivery.State.DELIVERED).exists(),
    }
    return render(request, "webhooks/endpoint.html", context, status=422 if form.errors else 200)


@require(Role.ADMINISTRATOR)
@require_POST
def act(request: HttpRequest, endpoint_id: int, action: str) -> HttpResponse:
    endpoint = get_object_or_404(Endpoint, id=endpoint_id)
    row = Endpoint.objects.filter(id=endpoint.id)  # never `save`, which would overwrite a worker's lease
    match action:
        case "test":
            queue.queue_test(endpoint, principal_of(request).name)
            messages.success(request, "A test is on its way. Refresh to see how it went.")
        case "retry":
            messages.success(request, f"Trying again: {queue.retry(endpoint)} not yet delivered.")
        case "pause" | "resume":
            row.update(paused=action == "pause")
        case "secret":
            row.update(secret=new_secret())
            messages.success(request, "Messages are signed with the new secret from now on.")
        case "remove":
            row.delete()
            messages.success(request, f"Removed {endpoint.name}.")
            return redirect("webhooks:index")
        case _:
            raise Http404
    return redirect("webhooks:endpoint", endpoint.id)

from django.http import HttpResponse


def unlogged(response: HttpResponse) -> HttpResponse:
    """Django logs each 503, and nodes and boards ask again every second."""
    vars(response)["_has_been_logged"] = True
    return response

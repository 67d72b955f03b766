"""The authority's certificate, and the page that explains how to trust it."""

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import NameOID
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accountability.access.guards import public
from accountability.server.lan.authority import spaced_fingerprint, stored_certificate


@public
@require_safe
def trust(request: HttpRequest) -> HttpResponse:
    certificate = stored_certificate()
    context = {
        "authority": certificate and certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value,
        "fingerprint": spaced_fingerprint(),
        "board_url": f"https://{request.get_host()}/",
    }
    return render(request, "access/trust.html", context)


@public
@require_safe
def ca_pem(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_certificate().public_bytes(Encoding.PEM), content_type="application/x-pem-file")


@public
@require_safe
def ca_crt(request: HttpRequest) -> HttpResponse:
    """The form and type that make an iPad, an Android tablet or Windows offer to install it."""
    response = HttpResponse(_certificate().public_bytes(Encoding.DER), content_type="application/x-x509-ca-cert")
    response["Content-Disposition"] = 'inline; filename="parboard.crt"'
    return response


def _certificate() -> x509.Certificate:
    certificate = stored_certificate()
    if certificate is None:
        raise Http404("This server has no certificate authority: it has not been started with --lan.")
    return certificate

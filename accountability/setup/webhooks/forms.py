from collections.abc import Mapping
from typing import Any

import httpx
from django import forms

from accountability.setup.webhooks.models import Endpoint

MOST_ENDPOINTS = 10


class EndpointForm(forms.Form):
    name = forms.CharField(max_length=80, help_text="Such as “County dispatch”.")
    url = forms.CharField(label="Address", max_length=2000, help_text="Where to post, beginning https:// or http://.")

    def __init__(self, data: Mapping[str, Any] | None, endpoint: Endpoint | None = None) -> None:
        initial = {"name": endpoint.name, "url": endpoint.url} if endpoint else None
        super().__init__(data, initial=initial, label_suffix="")
        self.others = Endpoint.objects.exclude(id=endpoint.id if endpoint else 0)

    def clean_url(self) -> str:
        typed: str = self.cleaned_data["url"]
        if len(typed.split()) > 1:
            raise forms.ValidationError("An address cannot hold a space.")
        try:
            url = httpx.URL(typed)
            host = url.host
        except (httpx.InvalidURL, UnicodeError) as error:
            raise forms.ValidationError("That is not an address: %(why)s", params={"why": error}) from None
        if url.scheme not in ("http", "https") or not host:
            raise forms.ValidationError("An address begins with https:// or http://, and then a host name.")
        if url.port is not None and not 0 < url.port < 65536:
            raise forms.ValidationError("A port is a number from 1 to 65535.")
        if self.others.filter(url=typed).exists():
            raise forms.ValidationError("Another webhook has that address, so it would hear everything twice.")
        return typed

    def clean(self) -> None:
        if self.others.count() >= MOST_ENDPOINTS:
            raise forms.ValidationError(f"The limit is {MOST_ENDPOINTS} webhooks. Remove one first.")

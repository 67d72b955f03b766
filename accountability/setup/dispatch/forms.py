from typing import Any

from django import forms
from django.utils import timezone

from accountability.roster.spelling.text import tidy
from accountability.server.lan.addresses import is_loopback
from accountability.setup.dispatch.models import Call, Mailbox
from accountability.setup.dispatch.reading import units
from accountability.setup.dispatch.reading.reader import MOST_UNITS
from accountability.setup.dispatch.reading.times import moment_meant


class _Line(forms.CharField):
    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "")


class CallForm(forms.Form):
    """A card's fields, as the officer left them."""

    address = _Line(required=False, max_length=200)
    nature = _Line(required=False, max_length=160)
    call_number = _Line(required=False, max_length=60)
    time = _Line(required=False, max_length=60)
    units = _Line(required=False, max_length=1000)

    def __init__(self, data: Any, call: Call) -> None:
        super().__init__(data)
        self.call = call
        self._left_out = set(data.getlist("shown")) - set(data.getlist("sent"))

    def clean_time(self) -> str:
        said: str = self.cleaned_data["time"]
        if said and said != self.call.time and not moment_meant(said, timezone.localtime(self.call.paged_at)):
            raise forms.ValidationError("give a time such as 14:05 that is not after the page came")
        return said

    def corrections(self) -> dict[str, Any]:
        """A unit from a page that came after the card was drawn is kept, as the officer has not left it out."""
        given = dict(self.cleaned_data)
        kept = [unit for unit in self.call.units if unit not in self._left_out]
        given["units"] = list(dict.fromkeys([*kept, *units.split(given["units"])]))[:MOST_UNITS]
        return given


class MailboxForm(forms.ModelForm):  # type: ignore[type-arg]
    host = forms.RegexField(
        r"^[\w.:-]+$",
        label="IMAP server",
        max_length=253,
        help_text="Such as imap.example.org.",
        error_messages={"invalid": "Give the server's name alone, with no spaces or slashes."},
    )
    port = forms.IntegerField(min_value=1, max_value=65535, initial=993)
    password = forms.CharField(
        required=False,
        strip=False,
        max_length=500,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="Many providers need an app password here. It is stored on this server, and in its backups.",
    )

    class Meta:
        model = Mailbox
        fields = ["host", "port", "security", "user", "password", "folder", "senders"]
        labels = {"user": "User name", "senders": "Take mail only from (optional)"}
        help_texts = {"senders": "Addresses or domains, with commas between: cad@example.org, county.example.org."}

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("security") == Mailbox.Security.NONE and not is_loopback(given.get("host", "localhost")):
            self.add_error("security", "Without TLS, the password and every page would cross the network in the clear.")
        if not given.get("password"):
            # The stored password is sent only to the server that it was typed for.
            if self.instance.pk and not {"host", "port", "user"} & set(self.changed_data):
                given["password"] = self.instance.password
            else:
                self.add_error("password", "Type the password.")
        for name in ("user", "password", "folder"):
            if not given.get(name, "").isprintable():
                self.add_error(name, "This cannot hold a line break or a control character.")
        return given

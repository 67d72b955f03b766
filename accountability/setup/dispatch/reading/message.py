"""From what was sent, which may be text, HTML, an e-mail or JSON, to a reading of its text."""

import re
from email import message_from_bytes, policy
from email.message import EmailMessage

from accountability.roster.reading.decoding import decode
from accountability.roster.reading.limits import UnreadableFile
from accountability.setup.dispatch.errors import PageTooLarge, UnreadablePage
from accountability.setup.dispatch.reading.markup import without_markup
from accountability.setup.dispatch.reading.reader import Reading, read_text
from accountability.setup.dispatch.reading.stated import read_json
from accountability.setup.dispatch.reading.text import plain

MOST_BYTES = 256 * 1024

_HEADERS = re.compile(r"(?:From .*\n)?(?:[\w-]+:.*\n(?:[ \t].*\n)*)+\n")
_SENDER = re.compile(r"^(?:from|return-path|received):.*(?:@|\n[ \t])|^mime-version:", re.IGNORECASE | re.MULTILINE)
_HTML = re.compile(r"<(?:html|body|br|p|div|table|font|span|b)\b[^<>]*>", re.IGNORECASE)
_JSON_FURTHER_DOWN = re.compile(r'^\{\s*"\w+" *:', re.MULTILINE)
_FORWARDED = re.compile(r"^(?:(?:fwd?|re): *|\[external\] *)+", re.IGNORECASE)


def read_page(data: bytes) -> Reading:
    """Tells the kinds apart by their content, since a file's name and a request's type are often wrong."""
    if len(data) > MOST_BYTES:
        raise PageTooLarge(f"A page may be at most {MOST_BYTES // 1024} KiB.")
    text = _decoded(data).replace("\r\n", "\n").replace("\r", "\n").lstrip()
    if re.match(r'\{\s*["}]', text):
        return read_json(text)
    headers = _HEADERS.match(f"{text}\n\n")
    if headers and _SENDER.search(headers[0]) and "address" not in read_text(plain(_own_lines(headers[0]))).spans:
        # A mail's parts declare their own encodings, so they are read from the bytes if those allow it.
        is_as_sent = data[:1].isalpha() and b"\0" not in data
        return read_mail(re.sub(rb"\r(?!\n)", b"\n", data) if is_as_sent else text.encode())
    if _JSON_FURTHER_DOWN.search(text):
        raise UnreadablePage("The page has JSON with something before it. Send the JSON alone.")
    return _read("", without_markup(text) if _HTML.search(text) else text)


def read_mail(data: bytes) -> Reading:
    try:
        mail = message_from_bytes(data, policy=policy.default)
        subject, body = str(mail["subject"] or ""), _body(mail)
    except (ValueError, LookupError, AttributeError, RecursionError) as error:  # the library's, on a mangled header
        raise UnreadablePage("The e-mail is damaged, and its text cannot be found.") from error
    return _read(_FORWARDED.sub("", subject), body)


def _read(subject: str, body: str) -> Reading:
    subject = plain(subject).replace("\n", " ")
    text = plain(f"{subject}\n\n{body}")
    if not text:
        raise UnreadablePage("The page is empty.")
    return read_text(text, len(subject))


def _own_lines(headers: str) -> str:
    """A page of labelled lines looks like a mail's headers. Only a page has an address outside its subject."""
    return re.sub(r"(?im)^(?:subject|thread-topic|x-[\w-]+):.*(?:\n[ \t].*)*", "", headers)


def _body(mail: EmailMessage) -> str:
    """The first part that has any text. A centre may send plain text, HTML, or a text file as an attachment."""
    for part in mail.walk():
        if part.get_content_type() not in ("text/plain", "text/html"):
            continue
        payload = part.get_payload(decode=True)
        assert isinstance(payload, bytes)
        try:
            text = payload.decode(part.get_content_charset() or "utf-8")
        except (LookupError, UnicodeError):
            text = _decoded(payload)
        if part.get_content_subtype() == "html" or _HTML.search(text):
            text = without_markup(text)
        if text.strip():
            return text
    return ""


def _decoded(data: bytes) -> str:
    try:
        return decode(data)[0]
    except UnreadableFile:
        raise UnreadablePage("The page is not text. Send it as plain text, an e-mail or JSON.") from None

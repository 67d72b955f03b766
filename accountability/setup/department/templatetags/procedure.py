from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from policies.wording import BRACED

register = template.Library()


@register.filter
def marked(text: str) -> SafeString:
    """Each placeholder, as its own name in a mark."""
    pieces = enumerate(BRACED.split(text))
    return mark_safe(
        "".join(
            format_html("<mark>{}</mark>", piece.replace("_", " ")) if n % 2 else escape(piece) for n, piece in pieces
        )
    )

from typing import Any

from django import template

from accountability.setup.dispatch import cards

register = template.Library()


@register.inclusion_tag("dispatch/waiting.html", takes_context=True)
def waiting_calls(context: template.Context) -> dict[str, Any]:
    return {**context.flatten(), **cards.waiting()}  # type: ignore[dict-item]

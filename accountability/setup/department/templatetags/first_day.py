from django import template

from accountability.setup.department.first_day import checklist, is_first_day

register = template.Library()


@register.simple_tag
def first_day() -> dict[str, object] | None:
    return checklist() if is_first_day() else None

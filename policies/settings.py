"""A pack's settings as one flat table, by the keys that `[stated]` uses."""

from policies.schema import Part, Policy

MAY_BE_NONE = ("routine_interval_s", "elapsed_notice_s", "span_of_control")
NOT_SETTINGS = ("steps", "missing", "closing", "fields", "summary")


def settings(policy: Policy) -> dict[str, object]:
    found: dict[str, object] = {}
    for table in ("words", "places", "par", "air", "rest", "crews", "missing", "mayday"):
        found |= _flat(table, getattr(policy, table))
    found["places.zones"] = policy.places.starting_zones()
    found |= {f"benchmarks.{key}": benchmark for key, benchmark in policy.benchmarks.items()}
    found |= {f"signals.{key}": signal for key, signal in policy.signals.items()}
    for kind, order in policy.orders.items():
        found |= _flat(f"orders.{kind}", order)
    return found


def _flat(table: str, part: Part) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in part:
        if isinstance(value, Part):
            found |= _flat(f"{table}.{key}", value)
        elif key not in NOT_SETTINGS:
            found[f"{table}.{key}"] = value
    return found

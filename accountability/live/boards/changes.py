"""What differs between two boards, for a socket that has the earlier one. The page's `live/changes.js` applies it."""

from collections.abc import Mapping, Sequence
from typing import Any

Row = Mapping[str, Any]

ROW_KEYS = {"members": "id", "units": "unit", "crews": "id"}  # the long lists, and the field that names each row


def changes(earlier: Row, board: Row) -> dict[str, Any]:
    """Every board has the same fields, and so has every row of one list. So a field is never taken away."""
    fields = _differing(earlier, board)
    rows = {
        name: _row_changes(earlier[name], fields.pop(name), key) for name, key in ROW_KEYS.items() if name in fields
    }
    return {"fields": fields, "rows": rows}


def _row_changes(earlier: Sequence[Row], rows: Sequence[Row], key: str) -> dict[str, Any]:
    known = {row[key]: row for row in earlier}
    changed = []
    for row in rows:
        before = known.get(row[key])
        if before is None:
            changed.append(row)
        elif before is not row and before != row:
            changed.append({key: row[key], **_differing(before, row)})
    order = [row[key] for row in rows]
    return {"changed": changed, "order": None if order == list(known) else order}


def _differing(earlier: Row, later: Row) -> dict[str, Any]:
    return {name: value for name, value in later.items() if value != earlier[name]}

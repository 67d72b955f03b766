"""Which of a sender's commands an incident has answered. After a takeover or a restore, some may be gone."""

import json
from hashlib import sha256
from typing import Any

from accountability.live.incidents.memory import find_incident
from accountability.live.models import Receipt


def digest(value: Any) -> str:
    return sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def unanswered(incident_id: int, keys: list[str]) -> list[str]:
    receipts = Receipt.objects.filter(incident=find_incident(incident_id), key__in=map(digest, keys))
    answered = set(receipts.values_list("key", flat=True))
    return [key for key in keys if digest(key) not in answered]

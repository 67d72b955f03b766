"""Each tag's newest evidence and battery: too frequent for the journal, so the server checkpoints it apart."""

from collections.abc import Mapping
from typing import Any

from accountability.core.alerts import TagNews
from accountability.core.events import TagPlaced

FORMAT = 1


class Freshness:
    def __init__(self) -> None:
        self.newest: dict[str, TagPlaced] = {}
        self.loud_at: dict[str, float] = {}
        self.battery_mv: dict[str, int] = {}

    def note(self, heard: TagPlaced) -> bool:
        """False if something newer is known."""
        known = self.newest.get(heard.tag)
        if known and known.at > heard.at:
            return False
        self.newest[heard.tag] = heard
        if heard.place == "outside" and heard.grade != "middling":
            self.loud_at[heard.tag] = heard.at
        return True

    def news(self, slow: Mapping[str, float]) -> TagNews:
        return TagNews(self.newest, slow, self.battery_mv)

    def to_json(self) -> dict[str, Any]:
        newest = [[h.tag, h.place, h.at, h.since, h.post, h.via, h.evidence, h.grade] for h in self.newest.values()]
        return {"format": FORMAT, "newest": newest, "battery_mv": dict(self.battery_mv)}

    def restore(self, data: dict[str, Any]) -> list[TagPlaced]:
        """What in the checkpoint is the newest known. One in another format is only a cache, and is passed over."""
        if data.get("format") != FORMAT:
            return []
        self.battery_mv = data["battery_mv"] | self.battery_mv
        saved = (TagPlaced(*fields) for fields in data["newest"])
        return [h for h in saved if (h.tag not in self.newest or h.at > self.newest[h.tag].at) and self.note(h)]

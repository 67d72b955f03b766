"""Newest evidence, batteries and warnings: too frequent for the journal, so the server checkpoints them apart."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from accountability.core.events import TagPlaced
from accountability.core.tag_evidence import may_be_aloft
from accountability.view.tag_news import TagNews

FORMAT = 1


class Warnings(NamedTuple):
    """What the tracker has against tags and receivers."""

    slow: Mapping[str, float]
    shared: list[str]
    unproven: Mapping[str, float | None]  # and since when each has been too quiet, if it has


class Freshness:
    def __init__(self) -> None:
        self.newest: dict[str, TagPlaced] = {}
        self.loud_at: dict[str, float] = {}
        self.battery_mv: dict[str, int] = {}
        self.warnings: Warnings | None = None  # a checkpoint's, for as long as this scene tracks nothing itself

    def note(self, heard: TagPlaced) -> bool:
        """False if something newer is known."""
        known = self.newest.get(heard.tag)
        if known and known.at > heard.at:
            return False
        self.newest[heard.tag] = heard
        if heard.place == "outside" and heard.grade != "middling":
            self.loud_at[heard.tag] = heard.at
        return True

    def news(self, warnings: Warnings) -> TagNews:
        slow, shared, unproven = warnings
        quiet = {receiver: since for receiver, since in unproven.items() if since is not None}
        return TagNews(self.newest, slow, self.battery_mv, shared, unproven.keys(), quiet)

    def to_json(self, warnings: Warnings) -> dict[str, Any]:
        newest = [[h.tag, h.place, h.at, h.since, h.post, h.via, h.evidence, h.grade] for h in self.newest.values()]
        return {"format": FORMAT, "newest": newest, "battery_mv": dict(self.battery_mv), "warnings": list(warnings)}

    def restore(self, data: dict[str, Any]) -> list[TagPlaced]:
        """What in the checkpoint is the newest known. One in another format is only a cache, and is passed over."""
        if data.get("format") != FORMAT:
            return []
        self.battery_mv = self.battery_mv | data["battery_mv"]
        self.warnings = Warnings(*data["warnings"]) if "warnings" in data else None
        stored = (TagPlaced(*fields) for fields in data["newest"])
        saved = (replace(h, may_be_aloft=may_be_aloft(h.place, h.via, h.grade)) for h in stored)
        return [h for h in saved if (h.tag not in self.newest or h.at > self.newest[h.tag].at) and self.note(h)]

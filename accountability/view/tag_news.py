"""The part of a board that does not come from the journal."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from accountability.core.events import TagPlaced


class TagNews(NamedTuple):
    """What is known of tags and receivers but changes too often to journal."""

    newest: Mapping[str, TagPlaced]
    slow: Mapping[str, float]  # adverts a second
    battery_mv: Mapping[str, int]
    shared: Collection[str] = ()  # tags that two devices send
    unproven: Collection[str] = ()  # receivers with no reference to hear
    quiet: Mapping[str, float] = {}  # those of them, inside, that have heard nothing, and since when

"""The words that departments use, as data. Letter case, accents and punctuation in them do not matter."""

import tomllib
from importlib.resources import files
from typing import Any


def load(topic: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{topic}.toml").read_text(encoding="utf-8"))

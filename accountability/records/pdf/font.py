"""Noto Sans, which has every Latin letter and mark, and Greek and Cyrillic besides."""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

import uharfbuzz as hb  # type: ignore[import-untyped]

REGULAR, BOLD = 400, 700


@cache
def _face() -> hb.Face:
    return hb.Face((files("fontpkg_noto_sans") / "files" / "NotoSans[wdth,wght].ttf").read_bytes())


@cache
def _font(weight: int) -> hb.Font:
    font = hb.Font(_face())
    font.set_variations({"wght": weight})
    return font


def printable(text: str) -> str:
    """A character that cannot be drawn, or would be invisible, is spelt as its code point rather than dropped."""
    if text.isascii() and text.isprintable():
        return text
    composed = unicodedata.normalize("NFC", " ".join(text.split()))
    return "".join(char if _can_draw(char) else f"[U+{ord(char):04X}]" for char in composed)


def _can_draw(char: str) -> bool:
    return char.isprintable() and bool(_font(REGULAR).get_nominal_glyph(ord(char)))


def has_marks(text: str) -> bool:
    """Some accents have no composed letter, as in Yoruba and Navajo, and need placing on their base."""
    return not text.isascii() and any(unicodedata.category(char).startswith("M") for char in text)


@lru_cache(maxsize=8192)
def width_em(text: str, weight: int) -> float:
    font = _font(weight)
    advances = (font.get_glyph_h_advance(font.get_nominal_glyph(ord(char)) or 0) for char in text)
    return float(sum(advances) / _face().upem)


def cut(text: str, weight: int) -> bytes:
    """A fixed-weight font with just these characters. fpdf2 can do this too, but takes seconds over it."""
    wanted = hb.SubsetInput()
    wanted.unicode_set.update({ord(char) for char in f"{text} {unicodedata.normalize('NFD', text)}"})
    wanted.pin_axis_location(_face(), "wght", weight)
    wanted.pin_axis_location(_face(), "wdth", 100)
    wanted.flags |= hb.SubsetFlags.NOTDEF_OUTLINE | hb.SubsetFlags.GLYPH_NAMES
    return bytes(hb.subset(_face(), wanted).blob.data)

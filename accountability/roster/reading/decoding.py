"""Bytes to text. A mark, valid UTF-8 or a declaration settles it. Failing those, it goes by how names look."""

import codecs
import re
from collections import Counter
from contextlib import suppress

from accountability.roster.reading.limits import UnreadableFile

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Excel's CSV on Windows, a Mac and MS-DOS, then Central Europe, Turkey and the Baltic. The first wins a tie.
_CODE_PAGES = ["cp1252", "mac_roman", "cp850", "cp1250", "iso8859_2", "cp1254", "cp1257"]
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
_ALPHABETS = [
    set(letters)
    for letters in [
        *("áéíóúüñ", "àâçéèêëîïôùûüÿœ", "áàâãçéêíóôõú", "àèéìòù", "äöüßé", "åäöé", "æøåé", "áéíóúýðþæö"),
        *("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľô", "čćđšž", "áéíóöőúüű", "ăâîşţ", "çğıöşüİ", "āčēģīķļņšūžąęėįų"),
    ]
]
_PUNCTUATION = "’‘“”–—\xa0•…°º№"
_DECLARED = re.compile(r"""<(?:\?xml|meta)[^>]*(?:encoding|charset)=["']?([\w-]+)""", re.IGNORECASE)
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f])+")


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and a note if the encoding had to be guessed."""
    if encoding := next((name for mark, name in _MARKS if data.startswith(mark)), encoding or _unmarked_utf16(data)):
        return _strictly(data, encoding).removeprefix("\ufeff"), ""
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:4000])) > 8:
        raise UnreadableFile("the file is not text: save the roster as CSV or as an Excel workbook")
    data = data.removeprefix(codecs.BOM_UTF8)
    text = data.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    if not strays:
        return text, ""
    if (declared := _DECLARED.search(text[:1000])) and not declared[1].lower().startswith("utf"):
        with suppress(UnreadableFile):  # Latin-1 is what Windows programs call their own code page
            return _strictly(data, re.sub("(?i)^iso-8859-1$", "cp1252", declared[1])), ""
    if len(re.findall("[\xc0-\u017f\u1e00-\u2030]", text)) >= strays:
        mixed = re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
        return mixed, _guessed("UTF-8 with some letters in cp1252", mixed)
    encoding = _code_page(data)
    text = _strictly(data, encoding)
    return text, _guessed(encoding, text)


def _strictly(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()
    except LookupError:
        raise UnreadableFile(f"no encoding is named {encoding!r}: try utf-8, cp1252, mac_roman or cp1250") from None
    except ValueError as error:
        where = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise UnreadableFile(f"the file is damaged{where}, or its encoding is not {encoding}") from None
    return text


def _unmarked_utf16(data: bytes) -> str:
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) * 0.6 and even.count(0) < len(even) * 0.2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) * 0.6 and odd.count(0) < len(odd) * 0.2 else ""


def _code_page(data: bytes) -> str:
    found = (word for word in re.finditer(rb"[A-Za-z\x80-\xff]+", data[:1_000_000]) if not word[0].isascii())
    sample = b" ".join(list(Counter(word[0][:60] for word in found))[:500])
    oddness = {name: sum(map(_oddness, _WORD.findall(sample.decode(name, "replace")))) for name in _CODE_PAGES}
    best = min(_CODE_PAGES, key=oddness.__getitem__)
    if not re.search(rb"[\x80-\xff]{4}", sample) or oddness[best] < sample.count(b" ") + 1:
        return best
    # Slow to import, and poor at telling Latin code pages apart in a short file, so it is asked only now.
    from charset_normalizer import from_bytes

    lines = b"\n".join(line for line in data[:200_000].splitlines()[:-1] or [data] if not line.isascii())
    if guess := from_bytes(lines or data, cp_isolation=_OTHER_SCRIPTS).best():
        return guess.encoding
    raise UnreadableFile("the file's encoding cannot be told: save it as CSV UTF-8, or name the encoding")


def _oddness(word: str) -> float:
    """How unlike a word of any one language this is."""
    odd = 0.0
    for at, char in enumerate(word):
        before, after = word[at - 1 : at], word[at + 1 : at + 2]
        if char.isascii():
            continue
        if char in _PUNCTUATION:
            odd += 0 if char in "’\xa0" and before else 0.3 if not (before and after) else 1.5
        elif not char.isalpha():
            odd += 3
        elif char.isupper():
            odd += 2 * (before.islower() or (before.isupper() and after.islower()))
        else:
            odd += (not before and len(word) > 1) + (word[:at].isupper() and (at > 1 or after.isupper()))
    letters = {char if char == "İ" else char.lower() for char in word if char.isalpha() and not char.isascii()}
    return odd + min(len(letters - alphabet) for alphabet in _ALPHABETS)


def _guessed(encoding: str, text: str) -> str:
    example = next((word[0] for word in _WORD.finditer(text) if not word[0].isascii()), "")
    return (
        f'The file does not name its encoding, and was read as {encoding}. If "{example[:40]}" is misspelled, '
        "choose the encoding or save the file as CSV UTF-8."
    )

"""The server's search and the page's own must find the same people."""

from accountability.board.name_search import search

NAMES = [
    "Gabrien Nolan", "Michael O'Brien", "Sean O’Brien-Hale", "José Núñez", "Ana de la Cruz", "Søren Łukasz Groß",
    "Joanna McDonald", "Ann Lee", "李 伟",
]  # fmt: skip
OBRIENS = ["Michael O'Brien", "Sean O’Brien-Hale"]
FINDS = {
    **dict.fromkeys(["o’brien", "O'Brien", "oʼbrien", "obrien", "o brien"], OBRIENS),
    "brien": [*OBRIENS, "Gabrien Nolan"],
    **{typed: ["José Núñez"] for typed in ("Jose Nunez", "nunez, j", "JOSÉ", "Jose\u0301")},
    "delacruz": ["Ana de la Cruz"],
    "soren lukasz gross": ["Søren Łukasz Groß"],
    "mc donald": ["Joanna McDonald"],
    "ann": ["Ann Lee", "Joanna McDonald"],
    "Mike Obrien": OBRIENS,
    "李伟": ["李 伟"],
    "Zed Quill": [],
    "’’": [],
}
IN_THE_PAGE = """async ([names, typed]) => {
  const { searchNames } = await import("/static/board/lib/name-search.js");
  const people = names.map((name) => ({ name }));
  return Object.fromEntries(typed.map((text) => [text, searchNames(text, people).map(({ name }) => name)]));
}"""


def test_on_the_server():
    assert {typed: search(typed, NAMES, str) for typed in FINDS} == FINDS


def test_in_the_page(shared_server, open_page):
    page = open_page(f"{shared_server.url}/access/sign-in")
    assert page.evaluate(IN_THE_PAGE, [NAMES, list(FINDS)]) == FINDS

"""An officer at a touch screen. Every touch, scroll and character is counted, and the board is checked as they go."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page, expect

from tests.support import hands
from tests.support.server import Server

COSTS_S = {"touches": 1.5, "scrolls": 1.0, "characters": 0.5}
HAZARD, INDOORS, OUTSIDE, AWAY = "hazard", "indoors", "outside", "away"
PUMP = (1, "At the pump", OUTSIDE)
# How many screenfuls lie between the target and the part of its pane that is in view.
SCROLLS_TO = """(target) => {
  const box = target.getBoundingClientRect();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  if (target.contains(document.elementFromPoint(x, y))) return 0;
  const pane = target.closest(".pane, .content, .panel-body, #tray, #urgent").getBoundingClientRect();
  const beyond = [pane.top - y, y - pane.bottom].map((px) => px / pane.height);
  return Math.max(1, Math.ceil(Math.max(...beyond, (pane.left - x) / pane.width, (x - pane.right) / pane.width)));
}"""
CHIPS = """() => [...document.querySelectorAll(".chip:not(.to-arrive)")].map((chip) => [
  chip.dataset.crew,
  parseInt(chip.querySelector(".heads")?.textContent.split("/").pop() ?? "1"),
  chip.closest(".lane")?.ariaLabel ?? null,
  chip.closest(".region")?.dataset.zone ?? null,
])"""
LET_TIME_PASS = """async (seconds) => {
  if (!document.getElementById("board")) return;
  const { LAPSES_MS, putDown } = await import("/static/board/worksheet/hand.js");
  if (seconds * 1000 > LAPSES_MS) putDown();
}"""

# A number of members, and the place and zone in which they are.
Standing = tuple[int, str | None, str | None]


class Officer:
    def __init__(self, page: Page, server: Server, pictures: Path | None) -> None:
        self.page, self.server, self.pictures = page, server, pictures
        self.costs: dict[str, Counter[str]] = {}
        self._spent: Counter[str] = Counter()
        self._truth: dict[str, Counter[tuple[str | None, str | None]]] = {}
        self._last_s = 0.0

    @contextmanager
    def message(self, name: str, time: str) -> Iterator[None]:
        """One radio message. After it, everyone must stand where the fire has them, and nobody else on the board."""
        minutes, seconds = map(int, time.split(":"))
        busy_s = seconds_for(self._spent)
        self.page.evaluate(LET_TIME_PASS, minutes * 60 + seconds - self._last_s - busy_s)
        self._last_s, self._spent = minutes * 60 + seconds, self.costs.setdefault(name, Counter())
        try:
            yield
            self._check(name, "the server", self._standings())
            if self.page.locator("#lanes").is_visible():
                self._check(name, "the screen", self.page.evaluate(CHIPS))
            assert not self.page.locator(".failure, .held").count(), f"{name}: a tap was not stored"
        finally:
            if self.pictures:
                self.page.screenshot(path=self.pictures / f"{name}.png")

    def _standings(self) -> Iterator[tuple[str, int, str | None, str | None]]:
        for row in self.board["members"]:
            # The record keeps the last floor of someone who is only known to have left it.
            has_left = row["zone"] == OUTSIDE and row["assigned"]["zone"] in (HAZARD, INDOORS)
            place = PUMP[1] if row["at_pump"] else "Outside" if has_left else row["division"]
            yield row["unit"] or row["name"], 1, place, row["zone"]

    def _check(self, name: str, where: str, standings: Iterable[tuple[str, int, str | None, str | None]]) -> None:
        found: dict[str, Counter[tuple[str | None, str | None]]] = {}
        for who, count, division, zone in standings:
            found.setdefault(who, Counter())[division, zone] += count
        wrong = {who: found.get(who) for who in {*found, *self._truth} if found.get(who) != self._truth.get(who)}
        assert not wrong, f"{name}: {where} has {wrong}"

    # What the officer does.

    def touch(self, target: Locator) -> None:
        hands.ready(target)
        self._spent["scrolls"] += target.evaluate(SCROLLS_TO)
        self._spent["touches"] += 1
        target.tap()

    def open_incident(self) -> None:
        self._spent["touches"] += 1
        self.page.get_by_role("button", name="Open an").tap()
        self.page.locator("#tray .chip").first.wait_for()

    def pick(self, *crews: str, at: str | None = None) -> None:
        for crew in crews:
            chip = hands.ready(hands.chip(self.page, crew, at))
            if chip.get_attribute("aria-pressed") != "true":  # it may still be in the hand
                self.touch(chip)

    def lane(self, division: str, zone: str) -> None:
        self.touch(hands.lane(self.page, division, zone))

    def new_lane(self, zone: str, *keys: str) -> None:
        self.touch(self.page.locator(f".zone-{zone} .new-lane"))
        self.press(*keys)

    def press(self, *names: str) -> None:
        """Buttons on the open sheet, or else on the board."""
        for name in names:
            self.touch(hands.button(self.page, name))

    def beside(self, *names: str) -> None:
        """Buttons of the side column, which the panel covers while something is in the hand."""
        hands.catch_up(self.page)
        if self.page.locator(".panel").count():
            self.press("Done")
        self.press(*names)

    def tick(self, *labels: str) -> None:
        for label in labels:
            self.touch(hands.sheet(self.page).get_by_label(label, exact=True).first)

    def type(self, label: str, text: str) -> None:
        self.touch(hands.sheet(self.page).get_by_label(label, exact=True))
        self._spent["characters"] += len(text)
        self.page.keyboard.type(text)

    # What the board must then hold.

    @property
    def board(self) -> dict[str, Any]:
        hands.catch_up(self.page)
        return dict(self.server.board(int(self.page.url.split("/")[-2])))

    def stands(self, who: str, *standings: Standing) -> None:
        """Where these companies, or people with none, really are from now on. With no standing, they are gone."""
        for each in who.split(", "):
            self._truth.pop(each, None)
            for count, division, zone in standings:
                self._truth.setdefault(each, Counter())[division, zone] += count

    def crew(self, unit: str) -> list[dict[str, Any]]:
        return [row for row in self.board["members"] if row["unit"] == unit and not row["at_pump"]]

    def values(self, unit: str, field: str) -> set[Any]:
        return {row[field] for row in self.crew(unit)}

    def person(self, surname: str) -> dict[str, Any]:
        return next(row for row in self.board["members"] if row["name"].endswith(surname))

    def owed(self) -> Counter[str]:
        """How many of each company the PAR has still to hear of."""
        rows = self.board["members"]
        return Counter(row["unit"] or row["name"] for row in rows if row["status"] not in (None, "confirmed"))

    def needs(self) -> list[str]:
        return [need["what"] for need in self.board["needs"]]

    def reached(self, benchmark: str) -> set[str | None]:
        """The places that have it. None is the whole building."""
        board = self.board
        whole = {None for each in board["benchmarks"] if each["name"] == benchmark and each["at"] is not None}
        lanes = [lane for lane in board["lanes"] if any(each["name"] == benchmark for each in lane["benchmarks"])]
        return {*whole, *(lane["division"] for lane in lanes)}

    def air_used_s(self, unit: str) -> float:
        board = self.board
        air = board["policy"]["air"]
        full_s = air["cylinder_l"] * (1 - air["alarm_psi"] / air["full_psi"]) * 60 / air["rate_l_min"]
        alarm_at = min(row["air_alarm_at"] for row in self.crew(unit) if row["air_alarm_at"] is not None)
        return float(full_s - (alarm_at - board["t"]))

    def sees(self, selector: str, words: str) -> None:
        expect(self.page.locator(selector).filter(has_text=re.compile(re.escape(words))).first).to_be_in_viewport()

    def queue(self, division: str) -> list[str]:
        hands.catch_up(self.page)
        chips = self.page.get_by_role("group", name=division, exact=True).locator(".chip")
        return [each.get_attribute("data-crew") or "" for each in chips.all()]


def seconds_for(spent: Counter[str]) -> float:
    return sum(spent[kind] * cost_s for kind, cost_s in COSTS_S.items())

"""From a receiver first heard to a calibrated kit, in Chromium, with a simulated walk through the real ingest."""

import sqlite3
import threading
import time
from contextlib import closing
from itertools import count, pairwise

import httpx
import pytest
from playwright.sync_api import expect

from accountability.storage.home import DATABASE
from tests.setup.kits import walker
from tests.support.browser import AS_IPADOS_15, assert_accessible, on_lan
from tests.support.server import until


class Node:
    """Sends heartbeats, each with a sighting of the tag while `hearing`."""

    def __init__(self, server):
        self.http = httpx.Client(base_url=server.url, headers=server.headers("node"), trust_env=False, timeout=60)
        self.seqs, self.hearing, self.stopped = count(1), True, threading.Event()
        self.health = {"door-1": True, "door-2": True}
        self.thread = threading.Thread(target=self._beat)

    def post(self, sightings, **fields):
        batch = {"boot": "b", "seq": next(self.seqs), "now": time.monotonic(), "receivers": self.health, **fields}
        return self.http.post("/api/v1/sightings", json={**batch, "sightings": sightings}).raise_for_status().json()

    def _beat(self):
        while not self.stopped.wait(0.4):
            self.post([["door-1", walker.TAG, -60, time.monotonic()]] if self.hearing else [])


@pytest.fixture
def node(shared_server):
    node = Node(shared_server)
    node.thread.start()
    yield node
    node.stopped.set()
    node.thread.join()
    node.http.close()


def in_database(server, query, *values):
    with closing(sqlite3.connect(server.home / DATABASE, timeout=60)) as database, database:
        return database.execute(query, values).fetchone()


def test_the_nodes_page_follows_a_receiver_and_says_when_it_is_stale(shared_server, node, open_page):
    page = open_page(on_lan(shared_server.url) + "/nodes/", shared_server.tokens["administrator"])
    card = page.get_by_role("region", name="node", exact=True)
    expect(card).to_contain_text("Working")
    card.get_by_role("link", name="Free door-2").focus()
    node.health["door-2"] = False
    expect(card).to_contain_text("Receiver down")
    expect(card.get_by_role("link", name="Free door-2")).to_be_focused()
    assert_accessible(page)

    open_page.allow("ERR_INTERNET_DISCONNECTED")
    page.context.set_offline(True)
    expect(page.get_by_text("out of date")).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_text("out of date")).to_be_hidden()


def test_a_kit_is_made_walked_found_swapped_and_calibrated(shared_server, node, open_page):
    server = shared_server
    until(lambda: server.get("/kits/new").text.count(">Working<") == 2, "both receivers")
    page = open_page(on_lan(server.url) + "/kits/new", server.tokens["command"])
    page.add_init_script(AS_IPADOS_15)
    page.get_by_label("Name").fill("Battalion 1")
    for id, role in (("door-1", "inside"), ("door-2", "outside")):
        page.get_by_label(f"Role of {id}").select_option(role)
        page.get_by_label(f"Post of {id}").fill("Side A")
    page.get_by_role("button", name="Save the kit").click()
    page.get_by_role("link", name="Walk test Side A").click()
    page.get_by_role("button", name=walker.TAG).click()
    expect(page.locator("[data-reading=inside]")).to_contain_text("-60 dBm")
    node.hearing = False

    # Minutes of walking pass at once: the walk's start is put back, and the node sends its sightings as a backlog.
    sightings, marks = walker.walk(inside="door-2", outside="door-1")
    open_page.allow("ERR_INTERNET_DISCONNECTED")
    for number, ((since, place), (until_s, _)) in enumerate(pairwise(marks), start=1):
        page.context.set_offline(number == 3)  # no Wi-Fi upstairs
        button = page.get_by_role("button", name=f"I am {place}")
        button.click()
        expect(button).to_have_attribute("aria-pressed", "true")
        if number == 3:
            expect(page.get_by_text("your presses are kept")).to_be_visible()
            expect(page.get_by_text("Go upstairs and stand above the door")).to_be_visible()
            page.context.set_offline(False)
        expect(page.get_by_role("button", name="Finish the walk")).to_be_enabled()
        in_database(server, "UPDATE kits_walk SET started_clock = started_clock - ?", until_s - since)
        expect(page.locator("[data-stay]")).to_be_empty()

    # Each leg took a little real time too, through which the simulated one is stretched.
    signal = server.get(page.url.partition(str(server.port))[2] + "signal").json()
    zero, pressed = time.monotonic() - signal["t"], [t for t, _ in signal["marks"]] + [signal["t"]]
    heard = [
        [*sighting[:3], zero + start + (sighting.at - since) * (end - start) / (until_s - since)]
        for ((since, _), (until_s, _)), (start, end) in zip(pairwise(marks), pairwise(pressed), strict=True)
        for sighting in sightings
        if since <= sighting.at < until_s
    ]
    in_database(server, "DELETE FROM ingest_storedbatch")  # what was heard before the start now lies within the walk
    assert node.post(heard, since=zero)["rejected"] == []
    expect(page.get_by_text("The receivers seem to be swapped")).to_be_visible()
    assert page.locator("path.dots.outside").get_attribute("d").count("M") > 50
    assert_accessible(page)

    page.get_by_role("button", name="Finish the walk").click()
    expect(page.get_by_role("heading", name="The receivers are swapped")).to_be_visible()
    page.get_by_role("button", name="Swap them in the kit").dblclick(delay=30)
    expect(page.get_by_role("heading", name="Calibration stored")).to_be_visible()
    expect(page.locator("rect.band")).to_have_count(len(marks) - 1)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the truth").click()
    places = [line.split(",")[2] for line in download.value.path().read_text().split()]
    assert places == ["place", *(place for _, place in marks)]

    receivers = server.get("/api/v1/kits").json()[0]["receivers"]
    assert [(r["id"], r["role"], r["calibrated"]) for r in receivers] == [
        ("door-2", "inside", True),
        ("door-1", "outside", True),
    ]

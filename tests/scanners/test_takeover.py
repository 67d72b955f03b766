"""The node's side of a takeover."""

import threading

import pytest

from scanners.link import Link
from scanners.parcel import Parcel
from scanners.recent import Recent
from scanners.servers import Servers
from tests.scanners.rig import TOKEN, Post, until
from tests.scanners.test_uplink import Running, numbers


@pytest.fixture
def standby(post):
    standby = Post()
    standby.role, post.standbys = "standby", [standby.url]
    yield standby
    standby.close()


@pytest.fixture
def start(post, background, tmp_path, monkeypatch):
    monkeypatch.setattr("scanners.uplink.RETRY_S", 0.1)
    monkeypatch.setattr("scanners.uplink.LOOK_S", 0.2)
    return lambda: Running(background, post, tmp_path / "spool.db")


@pytest.fixture
def node(post, standby, start):
    node = start()
    for number in range(3):
        node.hear(number)
        until(lambda number=number: number in numbers(post))
    return node


def take_over(standby):
    standby.role, standby.term = "server", 2


@pytest.mark.parametrize("old", ["dead", "hung", "alive and unaware"])
def test_a_node_finds_the_standby_and_sends_its_last_minute_again(post, standby, node, old, monkeypatch):
    woken = threading.Event()
    if old == "dead":
        post.close()
    elif old == "hung":
        monkeypatch.setattr("scanners.uplink.TIMEOUT_S", 600)
        post.answer = lambda batch: woken.wait() and 500
    node.hear(3)
    assert standby.attempts == []
    take_over(standby)
    until(lambda: sorted(numbers(standby)) == [0, 1, 2, 3])
    woken.set()
    first, *rest = standby.batches
    assert (first.sightings, first.echo) == ([], None)
    assert all(batch.echo for batch in rest if batch.sightings)
    assert set(post.sightings) <= set(standby.sightings)  # each at the time when it was heard


def test_a_new_term_at_the_same_address_is_a_takeover_too(post, node):
    post.batches = []
    post.term = 2
    until(lambda: sorted(numbers(post)) == [0, 1, 2])


def test_a_node_that_was_off_for_the_takeover_knows_the_standby(post, standby, node, start, background, tmp_path):
    until((tmp_path / "spool.db.servers").exists)
    background.stop(node.task)
    post.close()
    take_over(standby)
    start().hear(7)
    until(lambda: 7 in numbers(standby))


def test_a_replaced_server_refers_a_node_on_and_a_restored_one_gets_it_back(post, standby, start):
    take_over(standby)
    post.role, post.referral = "replaced", standby.url
    node = start()
    node.hear(1)
    until(lambda: numbers(standby) == [1])
    standby.close()
    post.role = "server"
    until(lambda: numbers(post) == [1])


def test_the_token_is_not_sent_over_a_network_in_plain_http_and_another_pairing_starts_afresh(tmp_path):
    def known(server, *told):
        servers = Servers(Link(server, TOKEN), tmp_path / "spool.db")
        servers.learn(told)
        servers.save()
        return servers._known

    told = ["http://192.0.2.1:8000", "http://127.0.0.1:1", "ftp://a.test", None, "https://", "https://a.test:8443/x"]
    assert known("https://b.test", *told) == known("https://b.test") == ["https://a.test:8443"]
    assert known("https://c.test") == []


def test_the_minute_ends_at_the_last_acknowledgement_and_its_last_seconds_go_first():
    recent = Recent()
    for second in range(100):
        recent.keep(Parcel("clock", {"seq": second, "sightings": []}), second)
    assert [parcel.batch["seq"] for parcel in recent.take()] == [*range(94, 100), *range(39, 94)]

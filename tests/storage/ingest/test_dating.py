import pytest

from accountability.storage.ingest import history
from accountability.storage.ingest.contents import Contents
from accountability.storage.ingest.models import StoredBatch
from accountability.storage.journal import clock
from tests.support.posting import TAG, ingest


@pytest.fixture
def post(later):
    """Posts at so many seconds from the start, by a node whose clock began at 0, and returns what was stored."""
    start = clock.now()

    def post(arrives, seq, **fields):
        clock.not_before(start + arrives)
        ingest({"boot": "b", "seq": seq, "now": clock.now() - start, "receivers": {"r": True}, **fields})
        contents = Contents.unpack(StoredBatch.objects.get(seq=seq).body)
        heard = [round(s.at - start, 1) for s in history.sightings(None, start - 1000, clock.now())]
        return [(round(c.since - start, 1), round(c.until - start, 1), c.ok) for c in contents.covers], heard

    return post


def test_a_batch_vouches_back_to_the_one_before_it(post):
    post(10, 1)
    assert post(12, 2, at=11.5)[0][0][1:] == (11.5, True)
    assert post(14, 3, at=13)[0] == [(11.5, 13, True)]


@pytest.mark.parametrize(("arrives", "seq"), [(12, 3), (60, 2)], ids=["a batch is missing", "the node was frozen"])
def test_across_a_gap_it_vouches_only_from_its_own_first_sighting(post, arrives, seq):
    post(10, 1)
    covers, _ = post(arrives, seq, at=arrives, sightings=[["r", TAG, -60, arrives - 0.5]])
    assert covers == [(arrives - 0.5, arrives, True)]


def test_a_receiver_that_has_just_come_back_is_not_vouched_for_while_it_was_deaf(post):
    post(10, 1, receivers={"r": False})
    assert post(12, 2, at=12, sightings=[["other", TAG, -60, 10.5]])[0] == [(12, 12, True)]


def test_a_receivers_own_span_overrules_the_batchs(post):
    assert post(10, 1, since=8, at=10, spans={"r": (7, 9)})[0] == [(7, 9, True)]


def test_spans_that_meet_on_the_nodes_clock_meet_on_the_servers(later):
    start = clock.now()
    for seq, lead_s in enumerate((0.2, 0.1, 0.15, 0.0)):
        later(1)
        now = clock.now() - start
        times = {"now": now, "since": seq, "at": seq + 1, "echo": (clock.now() - lead_s, now)}
        ingest({"boot": "b", "seq": seq, "receivers": {"r": True}, **times})
    covers = history.covers(["r"], start - 1, clock.now())
    assert [cover.since for cover in covers[1:]] == [cover.until for cover in covers[:-1]]


def test_a_request_delayed_in_transit_is_dated_when_it_was_heard(post):
    post(10, 1, now=10)
    _, (heard,) = post(90, 2, now=11, sightings=[["r", TAG, -60, 10.5]])
    assert heard == pytest.approx(10.5, abs=1)


def test_a_batch_from_before_a_reboot_is_dated_by_its_old_clock(post):
    post(10, 1)
    assert post(300, 2, now=None, at=20, sightings=[["r", TAG, -60, 19]])[1] == [pytest.approx(19, abs=0.2)]


def test_a_batch_whose_clock_was_never_known_is_kept_but_is_no_evidence(post):
    assert post(300, 2, now=None, at=20, sightings=[["r", TAG, -60, 19]]) == ([], [])
    assert Contents.unpack(StoredBatch.objects.get().body).sightings == [["r", TAG, -60, 19]]

import pytest

from accountability.live.errors import TooFast, Unavailable
from accountability.live.inbox import queues
from accountability.live.inbox.queues import Arrival, Job, Queues
from accountability.live.inbox.rates import Rate


def arrival(token_id, size=100):
    return Arrival(b" " * size, token_id, "Node", 0)


def test_a_command_goes_ahead_of_batches_that_came_first():
    waiting, command = Queues(), Job(print)
    waiting.put_arrival(arrival(1))
    waiting.put_job(command)
    assert waiting.take(0) is command


def test_a_node_waits_behind_only_one_batch_of_a_node_that_floods():
    waiting = Queues()
    for token_id in (1, 1, 1, 2):
        waiting.put_arrival(arrival(token_id, queues.GROUP_BYTES))
    assert [[one.token_id for one in waiting.take(0)] for _ in range(5)] == [[1], [2], [1], [1], []]


def test_a_node_with_too_much_waiting_is_turned_away_and_others_are_not():
    waiting = Queues()
    for _ in range(queues.MOST_A_NODE):
        waiting.put_arrival(arrival(1))
    with pytest.raises(TooFast):
        waiting.put_arrival(arrival(1))
    waiting.put_arrival(arrival(2))


def test_under_overload_batches_are_shed_and_commands_are_not():
    waiting = Queues()
    for token_id in range(queues.MOST_BYTES >> 20):
        waiting.put_arrival(arrival(token_id, 1 << 20))
    with pytest.raises(Unavailable, match="overloaded"):
        waiting.put_arrival(arrival(999))
    waiting.put_job(Job(print))


def test_stopping_answers_whoever_is_waiting():
    waiting, command = Queues(), Job(print)
    waiting.put_job(command)
    waiting.close()
    assert isinstance(command.future.exception(0), Unavailable)


def test_one_sender_using_up_its_rate_leaves_anothers():
    rate = Rate("sightings", per_s=1, burst=1000)
    rate.spend("a", 1000)
    with pytest.raises(TooFast, match="1 sightings a second"):
        rate.spend("a", 500)
    rate.spend("b", 1000)


def test_batches_of_different_nodes_gather_but_a_node_with_a_backlog_does_not_wait(monkeypatch):
    monkeypatch.setattr(queues, "GATHER_S", 60)
    waiting, groups = Queues(), []
    for token_id in (1, 1, 2, 3, 1):
        waiting.put_arrival(arrival(token_id))
        groups.append([one.token_id for one in waiting.take(0)])
    assert groups == [[1], [1], [], [], [2, 3, 1]]

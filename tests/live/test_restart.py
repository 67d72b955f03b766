"""Rule 13: a restart at any moment gives the same board."""

from django.db import transaction
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from accountability.core.errors import Refused
from accountability.live.engine import Engine
from accountability.storage.ingest.intake import PostedBatch
from accountability.storage.journal import clock
from scanners.wire import Batch
from tests.support.posting import Door

BADGE = "badge:4471"
MEMBERS = st.sampled_from(["101", "102"])
WALKS = {"in": [-0.8, -0.4, 0.4, 0.8, 1, 1, 1, 1], "out": [0.8, 0.4, -0.4, -0.8, *[-1] * 8], "quiet": [None] * 2}
TAPS = st.one_of(
    st.sampled_from([{"do": "order", "kind": "evacuation"}, {"do": "par"}]),
    st.builds(dict, do=st.just("tag_lost"), member=MEMBERS, tag=st.just(BADGE)),
    st.builds(dict, do=st.just("issue_tag"), member=MEMBERS, tag=st.just(BADGE)),
    st.builds(dict, do=st.just("place"), member=MEMBERS, place=st.sampled_from(["inside", "outside"])),
    st.builds(dict, do=st.just("confirm"), member=MEMBERS),
    st.builds(dict, do=st.just("assign"), unit=st.just("E1"), division=st.just("Division 2"), task=st.just("Search")),
    st.builds(
        dict,
        do=st.just("receiver"),
        id=st.just("cp"),
        role=st.sampled_from(["command_post", "zone"]),
        post=st.just("Rehab"),
    ),
)
STEPS = st.lists(TAPS | st.sampled_from([*WALKS, "cp", "a-in", "a-out", "undo"]), min_size=2, max_size=7)


def shown(engine, incident):
    loaded = engine.current(incident)
    board = loaded.scene.board(loaded.t())
    members = [(row["id"], row["place"], row["status"]) for row in board["members"]]
    return board["seq"], members, [(alert["kind"], alert["subject"]) for alert in board["alerts"]]


@settings(derandomize=True, deadline=None, max_examples=30, database=None, suppress_health_check=list(HealthCheck))
@given(STEPS)
@example([{"do": "order", "kind": "evacuation"}, "cp", {"do": "issue_tag", "member": "102", "tag": BADGE}])
@example(["a-out", {"do": "issue_tag", "member": "102", "tag": BADGE}])
def test_a_restart_after_any_step_gives_the_same_board(door_and_incident, later, monkeypatch, steps):
    frozen = clock._uptime()
    monkeypatch.setattr(clock, "_uptime", lambda: frozen)  # time moves only with `later`
    door, incident, engine = Door(now=clock.now), door_and_incident[1], Engine()

    def send(depth=None, *reads):
        later(0.5)
        batch = door.batch(depth)
        batch["sightings"] += [[reader, BADGE, -1, batch["now"]] for reader in reads]
        batch["receivers"]["cp"] = True
        engine.ingest([PostedBatch(Batch(**batch), 1, "Node", clock.now())])

    with transaction.atomic():
        engine.command(incident, {"do": "receiver", "id": "cp", "role": "command_post", "post": "Command"}, "Chief")
        for step in steps:
            if step == "undo":
                step = {"do": "undo", "entry": engine.current(incident).row.seq}
            if isinstance(step, dict):
                send()
                try:
                    engine.command(incident, step, "Chief")
                except Refused:
                    continue
            elif step in WALKS:
                for depth in WALKS[step]:
                    send(depth)
            else:
                send(None, step)
            assert shown(engine, incident) == shown(Engine(), incident)
        transaction.set_rollback(True)

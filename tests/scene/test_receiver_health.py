from tests.support.ground import tag


def test_a_deaf_receiver_shows_at_once_and_its_portal_calls_nobody_out(evacuating):
    g = evacuating
    g.deaf.add("a-in")
    g.wait(1)
    assert g.alerts("receiver_down") == ["a-in"]
    g.stand("sill", "a", seconds=30)
    assert g.member("a")["status"] == "waiting"
    g.deaf.clear()
    g.wait(1)
    assert g.alerts("receiver_down") == []


def test_a_silent_node_shows_within_five_seconds_and_stays_down_across_a_restart(working):
    g = working
    g.hold("post")
    g.wait(3)
    assert g.alerts("receiver_down") == []
    g.wait(1)
    assert g.alerts("receiver_down") == ["post"]
    g.restart()
    g.wait(1)
    assert g.alerts("receiver_down") == ["post"]


def test_a_receiver_that_never_reports_is_down_until_it_is_removed(ground):
    ground.do("receiver", id="spare", role="zone", post="Rehab")
    ground.wait(7)
    assert ground.alerts("receiver_down") == ["spare"]
    ground.do("remove_receiver", id="spare")
    assert ground.alerts("receiver_down") == []


def test_an_old_backlog_does_not_make_a_dead_receiver_look_alive(working):
    working.deaf.add("post")
    working.wait(10)
    working.scene.cover("post", 0, 5, True)
    working.scene.advance(working.t)
    assert working.alerts("receiver_down") == ["post"]


def test_a_low_battery_is_shown_for_a_tag_on_scene(working):
    for name, battery_mv in (("a", 2300), ("b", 2950), ("nobody", 2000)):
        working.scene.battery(tag(name), battery_mv)
    assert working.alerts("low_battery") == ["a"]


def test_a_receiver_that_misses_its_beacon_names_it_until_its_node_falls_silent_too(ground):
    reference = {"tag": tag("beacon"), "level_dbm": -50, "per_s": 4}
    ground.do("receiver", id="a-in", role="inside", post="Side A", calibration={"version": 2, "reference": reference})

    def beacon():
        return next(row["beacon"] for row in ground.scene.board(ground.t)["receivers"] if row["id"] == "a-in")

    ground.wait(8)
    ground.restart()
    ground.wait(8)
    assert (ground.alerts("receiver_down"), beacon()) == (["a-in"], tag("beacon"))
    down_since = ground.scene.incident.down_since["a-in"]
    ground.hold("a-in")
    ground.wait(6)
    assert (ground.scene.incident.down_since["a-in"], beacon()) == (down_since, None)

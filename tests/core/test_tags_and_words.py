"""Rules 1, 2, 4 and 5: what a tag shows, what a person says, and what follows when they differ."""

import pytest

from tests.support.ground import Ground, person, tag


def test_a_tag_fills_the_par_and_only_a_person_completes_it(evacuating):
    g = evacuating
    g.leave("a", "b", "c")
    assert (g.board["par"]["state"], g.state("a")) == ("filled", ("outside", "seen"))
    g.refuses("not confirmed by a person: E1", "complete")
    g.do("report", unit="E1", count=3)
    g.do("complete")
    assert {result.evidence for result in g.entries[-1].event.results} == {"officer's report"}


def test_whoever_is_not_out_in_time_is_flagged_with_where_they_last_were(evacuating):
    g = evacuating
    g.wait(119.5)
    assert g.state("c") == ("inside", "waiting")
    g.wait(0.5)
    assert g.state("c") == ("inside", "unaccounted")
    assert g.member("c")["last_known"].startswith("Division 2; in by Side A 02:")
    g.leave("c")
    assert g.state("c") == ("outside", "seen")


def test_a_tag_heard_outside_only_before_the_order_fills_nothing(ground):
    ground.arrive("E1", "a", "b")
    ground.stand("lawn", "a", "b")
    ground.spots["b"] = "unheard"
    ground.do("order", kind="evacuation")
    ground.wait(15)
    assert ground.statuses() == {"a": "seen", "b": "waiting"}


def test_seen_ends_when_the_member_goes_back_to_the_door(evacuating):
    evacuating.leave("a", then="lawn")
    evacuating.stand("sill", "a", seconds=30)
    assert evacuating.state("a") == ("door", "waiting")


def test_a_report_does_not_cover_a_tag_inside_and_the_conflict_ends_when_it_comes_out(evacuating):
    g = evacuating
    g.leave("a", "b")
    g.do("report", unit="E1", count=3)
    assert (g.statuses(), g.alerts("conflict")) == ({"a": "confirmed", "b": "confirmed", "c": "waiting"}, ["c"])
    g.leave("c")
    assert (g.state("c"), g.alerts("conflict")) == (("outside", "seen"), [])


def test_a_dropped_tag_brings_the_conflict_back_until_it_is_marked_lost(evacuating):
    g = evacuating
    g.leave("a", "b")
    g.do("report", unit="E1", count=3)
    g.do("confirm", member="c")
    assert (g.state("c"), g.alerts("conflict")) == (("outside", "confirmed"), [])
    g.stand("hall", "c")
    assert (g.member("c")["status"], g.alerts("conflict"), g.alerts("reentry")) == ("confirmed", ["c"], [])
    g.refuses("A tag disagrees about Name c", "complete")
    g.do("tag_lost", member="c", tag=tag("c"))
    g.wait(10)
    assert (g.state("c"), g.alerts("conflict")) == (("outside", "confirmed"), [])
    g.do("complete")


def test_losing_a_tag_brings_nobody_out(evacuating):
    evacuating.do("tag_lost", member="c", tag=tag("c"))
    evacuating.leave("c")
    assert evacuating.state("c") == ("inside", "waiting")


def test_a_confirmed_member_who_drifts_into_the_doorway_is_a_conflict(evacuating):
    g = evacuating
    g.leave("a", "b", "c", then="lawn")
    g.do("report", unit="E1", count=3)
    g.stand("sill", "a", seconds=30)
    assert (g.alerts("conflict"), g.alerts("reentry")) == (["a"], [])


def test_one_tag_inside_outweighs_another_outside(ground):
    ground.do("arrive", unit="E1", members=[person("a", tags=[tag("coat"), tag("helmet")])])
    ground.enter("coat", "helmet")
    ground.do("order", kind="evacuation")
    ground.leave("helmet", then="lawn")
    assert ground.state("a") == ("inside", "waiting")
    ground.leave("coat")
    assert ground.state("a") == ("outside", "seen")


def test_a_tag_left_outside_does_not_bring_out_someone_put_inside_by_hand(ground):
    ground.arrive("E1", "a")
    ground.stand("lawn", "a")
    ground.do("place", member="a", place="inside")
    ground.do("order", kind="evacuation")
    ground.wait(20)
    assert (ground.state("a"), ground.alerts("conflict")) == (("inside", "waiting"), ["a"])


def test_a_real_exit_does_bring_out_someone_put_inside_by_hand(ground):
    ground.arrive("E1", "a")
    ground.walk(["a"], "lawn", "unheard")
    ground.do("place", member="a", place="inside")
    ground.do("order", kind="evacuation")
    ground.leave("a")
    assert (ground.state("a"), ground.alerts("reentry")) == (("outside", "seen"), [])


def test_a_wrong_count_confirms_nobody_and_stands_until_each_is_named(evacuating):
    g = evacuating
    g.leave("a", "b", "c")
    g.do("report", unit="E1", count=4)
    assert (set(g.statuses().values()), g.alerts("count_mismatch")) == ({"seen"}, ["E1"])
    for member in "abc":
        g.refuses("head count of E1", "complete")
        g.do("confirm", member=member)
    g.do("complete")


def test_a_short_count_after_a_right_one_stops_the_par_completing(evacuating):
    evacuating.leave("a", "b", "c")
    evacuating.do("report", unit="E1", count=3)
    evacuating.do("report", unit="E1", count=2)
    evacuating.refuses("head count of E1", "complete")


def test_an_officer_may_answer_for_part_of_a_crew(evacuating):
    evacuating.leave("a", "b", "c")
    evacuating.do("report", unit="E1", count=2.0, members=["a", "b"])
    assert evacuating.statuses() == {"a": "confirmed", "b": "confirmed", "c": "seen"}


def test_only_a_name_clears_someone_reported_missing(evacuating):
    g = evacuating
    g.do("missing", member="c")
    g.leave("a", "b", "c")
    g.do("report", unit="E1", count=3)
    assert g.state("c") == ("outside", "unaccounted")
    g.do("confirm", member="c")
    assert g.state("c") == ("outside", "confirmed")


def test_we_are_outside_is_noted_and_confirms_nobody(evacuating):
    evacuating.do("unit_outside", unit="E1", position="Side A")
    unit = evacuating.board["units"][0]
    assert (unit["position"], unit["outside_at"]) == ("Side A", evacuating.t)
    assert set(evacuating.statuses().values()) == {"waiting"}


def test_a_supervisors_count_covers_the_division_and_a_bare_report_does_not(evacuating):
    g = evacuating
    g.leave("a", "b", "c")
    g.do("division_report", division="division 2", status="Everyone has left")
    assert (g.board["divisions"][0]["status"], g.member("a")["status"]) == ("Everyone has left", "seen")
    assert g.alerts("count_mismatch") == []
    g.do("division_report", division="Division 2", count=3)
    assert set(g.statuses().values()) == {"confirmed"}


def test_a_late_entry_is_fitted_in_before_the_report_that_it_contradicts(evacuating):
    g = evacuating
    g.leave("a", "b", "c")
    g.hold("c-in", "c-out")
    g.walk(["c"], "back lawn", "kitchen", "unheard")
    g.wait(10)
    g.do("report", unit="E1", count=3)
    assert g.member("c")["status"] == "confirmed"
    g.deliver()
    assert (g.state("c"), g.alerts("conflict"), g.alerts("reentry")) == (("inside", "unaccounted"), ["c"], ["c"])


def test_a_late_exit_never_overrides_newer_evidence_even_after_a_restart(ground):
    ground.arrive("E1", "a")
    ground.enter("a")
    ground.hold("c-in", "c-out")
    ground.do("order", kind="evacuation")
    ground.walk(["a"], "kitchen", "back lawn", "unheard")
    ground.walk(["a"], "hall", "unheard")  # back in by a window: to the journal, only a repeat of "inside"
    ground.restart()
    ground.deliver()
    assert ground.member("a")["place"] == "inside"
    assert ground.member("a")["status"] != "seen"


def test_a_tag_that_stays_put_adds_nothing_to_the_journal(ground):
    ground.arrive("E1", "a")
    ground.stand("hall", "a")
    entries = len(ground.entries)
    ground.wait(60)
    assert len(ground.entries) == entries
    assert ground.t - ground.member("a")["heard_at"] < 4


def test_only_the_command_posts_receiver_sees_a_chief_who_must_report_there():
    g = Ground("go-06-33")
    g.do("arrive", unit="BC1", members=[person("chief", "chief")])
    g.do("order", kind="evacuation")
    g.stand("lawn", "chief")
    assert (g.state("chief"), g.member("chief")["owes_post"]) == (("outside", "waiting"), True)
    g.stand("post", "chief")
    assert (g.state("chief"), g.member("chief")["at_post"]) == (("outside", "seen"), True)


def test_a_badge_at_the_command_post_confirms_once_and_only_for_its_own_time(ground):
    ground.do("arrive", unit="BC1", members=[person("chief", "chief", ["badge:77"])])
    ground.wait(20)
    ground.do("order", kind="evacuation")
    ground.tap("post", "badge:77", at=10)
    assert ground.member("chief")["status"] == "waiting"
    ground.wait(1)
    ground.tap("post", "badge:77")
    assert ground.state("chief") == ("outside", "confirmed")
    entries = len(ground.entries)
    ground.restart()
    ground.tap("post", "badge:77")
    ground.tap("post", "badge:nobody")
    assert len(ground.entries) == entries


def test_a_tap_in_yields_to_a_later_exit_and_a_tap_out_does_not_outweigh_a_tag_inside(ground):
    ground.do("arrive", unit="E1", members=[person(id, tags=[tag(id), f"badge:{id}"]) for id in "ab"])
    ground.tap("a-in", "badge:a")
    assert ground.member("a")["place"] == "inside"
    ground.enter("b")
    ground.do("order", kind="evacuation")
    ground.leave("a")
    ground.tap("a-out", "badge:b")
    assert (ground.state("a"), ground.state("b")) == (("outside", "seen"), ("inside", "waiting"))


@pytest.mark.parametrize(("spot", "state"), [("walking away", ("outside", "confirmed")), ("sill", ("door", "waiting"))])
def test_a_count_stands_over_a_tag_that_is_only_in_doubt_and_not_over_one_on_the_sill(evacuating, spot, state):
    evacuating.leave("a", "b", "c", then="lawn")
    evacuating.stand("walking away", "a")
    evacuating.stand(spot, "a")
    assert evacuating.state("a") == ("door", "waiting")
    evacuating.do("report", unit="E1", count=3)
    assert evacuating.state("a") == state

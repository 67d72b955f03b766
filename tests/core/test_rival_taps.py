"""Rule 15: a tap answers only what its sender had seen. Rule 10: it is taken whole, and undone whole."""

import pytest

from accountability.core import history
from accountability.core.errors import Asked, Stale

GO_IN = {"do": "assign", "unit": "E1", "division": "Basement", "zone": "hazard"}
COUNT_OUT = {"do": "report", "unit": "E1", "count": 2, "zone": "outside"}
SAFER = [
    COUNT_OUT,
    {"do": "report", "unit": "E1", "count": 2, "zone": "hazard"},
    {"do": "confirm", "member": "a"},
    {"do": "check_in", "member": "a"},
    {"do": "place", "member": "a", "place": "outside"},
    {"do": "assign", "unit": "E1", "division": "Rehab", "zone": "outside", "count": 2},
    {"do": "assign", "unit": "E1", "division": "Lobby", "zone": "indoors"},
    {"do": "transport", "member": "a"},
    {"do": "cylinder", "members": ["a", "b"]},
    {"do": "close_par", "reason": "Enough"},
]
NEWS = [
    (GO_IN, "Basement"),
    ({"do": "report", "unit": "E1", "count": 1, "zone": "outside"}, "reports 1 of 2"),
    ({"do": "heard_from", "unit": "E1", "trouble": True}, "marked as trouble"),
    ({"do": "missing", "member": "a"}, "reported missing"),
    ({"do": "mayday", "member": "a"}, "Mayday for"),
    ({"do": "order", "kind": "evacuation"}, "ordered for everyone"),
]


@pytest.fixture
def g(ground):
    for unit, ids in (("E1", "ab"), ("L2", "kl")):
        ground.untagged(unit, *ids)
        ground.do("assign", unit=unit, division="Division 2", zone="hazard")
    ground.do("par")
    ground.wait(10)
    return ground


def screen(g, sender="far"):
    return {"seen": g.board["seq"], "history": g.board["history"], "made_at": g.t, "sender": sender}


def without_log(g):
    return {key: value for key, value in g.board.items() if key not in ("seq", "history", "log")}


@pytest.mark.parametrize("tap", SAFER, ids=str)
@pytest.mark.parametrize(("news", "words"), NEWS, ids=str)
def test_a_tap_that_makes_someone_safer_is_asked_again_with_the_news_that_it_missed(g, tap, news, words):
    drawn = screen(g)
    g.wait(1)
    g.give(news)
    before = g.board
    with pytest.raises(Stale, match=words):
        g.give(tap | drawn)
    assert g.board == before
    g.give(tap | screen(g))


@pytest.mark.parametrize("tap", SAFER[:-1], ids=str)
def test_news_of_another_crew_stops_nothing(g, tap):
    drawn = screen(g)
    g.do("missing", member="k")
    g.give(tap | drawn)
    assert g.entries[-1].sender == "far"


def test_a_tag_that_went_in_unseen_is_news(ground):
    ground.arrive("E1", "a")
    ground.do("order", kind="evacuation")
    seen = ground.board["seq"]
    ground.enter("a")
    ground.refuses("Tag of Name a .* inside", "confirm", member="a", seen=seen)


def test_a_tablet_has_seen_its_own_earlier_taps_though_they_waited_for_the_link(g):
    drawn = screen(g)
    g.wait(60)
    g.give({"do": "order", "kind": "evacuation"} | drawn | {"made_at": 20})
    g.give(COUNT_OUT | drawn | {"made_at": 30})
    assert g.state("a") == ("outside", "confirmed")


def test_a_count_does_not_answer_an_order_that_its_own_tablet_made_later_and_sent_first(g):
    drawn = screen(g)
    g.wait(60)
    g.give({"do": "order", "kind": "evacuation"} | drawn | {"made_at": 30})
    with pytest.raises(Stale):
        g.give(COUNT_OUT | drawn | {"made_at": 20})


@pytest.mark.parametrize("alarm", [{"do": "missing", "member": "a"}, NEWS[1][0], NEWS[2][0]], ids=str)
def test_an_alarm_that_comes_late_stands_over_a_confirmation_that_knew_nothing_of_it(g, alarm):
    drawn = screen(g)
    g.wait(5)
    g.do("confirm", member="a")
    g.wait(5)
    g.give(alarm | drawn)
    assert g.member("a")["flags"]
    g.refuses("wrong|Not accounted", "complete")


def test_a_stale_tap_keeps_its_bad_news_and_loses_its_count(g):
    drawn = screen(g)
    g.wait(1)
    g.do("report", unit="E1", count=1, zone="hazard")
    g.give(GO_IN | {"count": 2, "seen": drawn["seen"]})
    assert (g.member("a")["assigned"]["division"], g.alerts("count_mismatch")) == ("Basement", ["E1"])


@pytest.mark.parametrize("elsewhere", [{"history": "another"}, {"seen": 999}], ids=str)
def test_a_tap_from_another_history_brings_only_bad_news(g, elsewhere):
    drawn = screen(g) | elsewhere
    g.do("mayday")
    for tap in (*SAFER, {"do": "undo", "entry": 7}, {"do": "update_mayday", "mayday": "mayday-1", "member": "a"}):
        with pytest.raises(Stale, match="before the takeover or restore"):
            g.give(tap | drawn)
    g.give({"do": "missing", "member": "a"} | drawn)
    assert g.member("a")["status"] == "unaccounted"


def test_the_same_order_from_two_tablets_keeps_the_answers_and_a_deliberate_repeat_is_asked_about(g):
    order, drawn = {"do": "order", "kind": "evacuation"}, screen(g)
    g.give(order)
    g.give(COUNT_OUT)
    assert g.scene.command(order | drawn, g.t, "Other") == []
    with pytest.raises(Asked, match="wipes the answers"):
        g.give(order | screen(g) | {"ask": True})
    assert g.state("a") == ("outside", "confirmed")


def test_someone_whose_move_comes_late_has_gone_in_with_the_company_and_makes_its_count_short(g):
    g.untagged("M7", "m")
    g.untagged("R3", "r")
    drawn = screen(g)
    g.wait(5)
    g.do("assign", unit="R3", division="Roof", zone="hazard")
    g.wait(5)
    g.do("report", unit="R3", count=1, zone="outside")
    g.give({"do": "move", "member": "m", "unit": "R3"} | drawn)
    g.restart()
    assert (g.member("m")["division"], g.alerts("count_mismatch")) == ("Roof", ["R3"])


def test_a_late_assignment_brings_back_a_crew_that_was_released_since(ground):
    ground.untagged("E1", "a")
    drawn = screen(ground)
    ground.wait(5)
    ground.do("release", unit="E1")
    ground.give(GO_IN | drawn)
    ground.restart()
    assert ground.member("a")["place"] == "inside"


def test_several_companies_in_one_tap_are_taken_whole_and_undone_whole(g):
    before = without_log(g)
    both = [{"do": "air", "unit": unit, "pressure_psi": 2000} for unit in ("E1", "L2")]
    g.refuses("No unit on scene is named 'E9'", "together", commands=[*both, {"do": "cylinder", "unit": "E9"}])
    tap = g.do("together", commands=both)
    assert (g.board["log"][0]["entry"], len(g.alerts("air"))) == (tap, 0)
    assert g.member("a")["air_alarm_at"] == g.member("k")["air_alarm_at"] < 900
    g.do("undo", entry=tap + 1)
    assert without_log(g) == before


def test_an_undo_from_far_back_gives_the_same_board_whether_or_not_copies_were_put_by(g, monkeypatch):
    monkeypatch.setattr(history, "ENTRIES_A_COPY", 3)
    monkeypatch.setattr(history, "MOST_COPIES", 2)
    taps = []
    for number in range(12):
        g.wait(1)
        taps.append(g.do("assign", unit="E1" if number % 2 else "L2", division=f"Floor {number}", zone="hazard"))
    for tap in (taps[-1], taps[2], taps[-3]):
        g.do("undo", entry=tap)
    with_copies = g.board
    monkeypatch.undo()
    g.restart()
    assert (g.board, g.member("a")["assigned"]["division"]) == (with_copies, "Floor 7")


def test_a_late_change_of_strategy_does_not_override_going_defensive(g):
    made_at = g.t
    g.wait(5)
    g.do("strategy", mode="Defensive", defensive=True)
    g.refuses("Strategy is now Defensive", "strategy", mode="Offensive", made_at=made_at)


def test_a_tap_cannot_have_seen_an_entry_that_came_after_it_was_made(g):
    made_at = g.t
    g.wait(5)
    g.refuses("before the takeover", "confirm", member="a", made_at=made_at, seen=g.do("note", text="Later"))


def test_a_short_count_is_taken_whichever_par_was_on_its_screen(g):
    g.refuses("has opened since", "report", unit="E1", count=2, if_par=7)
    g.do("report", unit="E1", count=1, if_par=7)
    assert g.alerts("count_mismatch") == ["E1"]

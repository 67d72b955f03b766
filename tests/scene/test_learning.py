import pytest

from accountability.core.events import PortalLearnt
from tests.support.ground import SPOTS, tag


@pytest.fixture(autouse=True)
def faint_spots(monkeypatch):
    monkeypatch.setitem(SPOTS, "faint lawn", {"a-out": -78})
    monkeypatch.setitem(SPOTS, "faint hall", {"a-in": -83})


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("heard_going_in", [False, True])
def test_a_faint_tag_ends_its_stint_once_the_portal_has_learnt_it_even_after_a_restart(
    ground, heard_going_in, restarts
):
    ground.arrive("E1", "a", division="Division 2")
    if heard_going_in:
        ground.walk(["a"], "faint lawn", "faint hall", "unheard")
    ground.wait(30)
    if restarts:
        ground.restart()
    ground.walk(["a"], "faint hall", "faint lawn")
    assert ground.member("a")["place"] == ("outside" if heard_going_in else "inside")
    learnt = [entry.event for entry in ground.entries if isinstance(entry.event, PortalLearnt)]
    assert learnt == [PortalLearnt("Side A", {tag("a"): [-83, -78, 24]})] * heard_going_in

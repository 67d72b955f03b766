import json
from itertools import pairwise

import pytest

from accountability.access.tokens import revoke_token
from accountability.cli import main
from accountability.live import service
from accountability.setup.kits.health import survey
from accountability.setup.kits.models import Walk
from accountability.setup.kits.placing import place_kit
from accountability.storage.journal import clock
from tests.setup.kits import walker


class Walking:
    def __init__(self, officer, node, kit, pass_time):
        self.client, self.node, self.pass_time = officer, node, pass_time
        self.url = officer.post(f"/kits/{kit.id}/walk?post=Side+A", {"tag": walker.TAG.upper()}).url

    @property
    def row(self):
        return Walk.objects.first()

    def press(self, place, t):
        return self.client.post(f"{self.url}press", {"place": place, "t": t})

    def do(self, what, **fields):
        return self.client.post(self.url, {"do": what, **fields}, follow=True).text

    def play(self, sightings, marks, legs=slice(None), down_on=None):
        zero = self.row.started_clock
        for (since, place), (until, _) in list(pairwise(marks))[legs]:
            self.pass_time(zero + until - clock.now())
            assert self.press(place, since).status_code == 200
            heard = [[*s[:3], zero + s.at] for s in sightings if since <= s.at < until]
            self.node.report(heard, since=zero + since, down=["a-in"] if since == down_on else [])


@pytest.fixture
def walking(officer, node, kit, pass_time):
    return Walking(officer, node, kit, pass_time)


def kit_receivers(officer):
    return {row["id"]: (row["role"], row["calibrated"]) for row in officer.get("/api/v1/kits").json()[0]["receivers"]}


def test_a_good_walk_stores_the_calibration_that_its_files_give(walking, officer, tmp_path, capsys):
    walking.play(*walker.walk())
    assert "Calibration stored" in walking.do("finish")
    assert "Calibration stored" in walking.do("finish")
    assert kit_receivers(officer) == {"a-in": ("inside", True), "a-out": ("outside", True)}
    assert walking.row.advert_rate == "good"

    files = [tmp_path / "walk.csv", tmp_path / "walk.truth.csv"]
    for file in files:
        file.write_bytes(officer.get(walking.url + file.name).getvalue())
    assert main(["portal", "calibrate", *map(str, files)]) == 0
    assert json.loads(capsys.readouterr().out) == walking.row.calibration

    walking.do("discard")
    assert kit_receivers(officer)["a-in"] == ("inside", False)


BEACON, ON_THE_WALL = (f"eddystone:{'0' * 20}:{n:012}" for n in (1, 2))
BEACONS = [(BEACON, (-0.5, 0.7)), (ON_THE_WALL, (-9, 0))]


def test_the_beacon_beside_a_receiver_becomes_its_reference_and_is_watched_at_a_fire(walking, kit, incident, pass_time):
    walking.play(*walker.walk(beacons=BEACONS))
    page = walking.do("finish")
    assert (BEACON in page, ON_THE_WALL in page, "Unproven" in page) == (True, False, False)
    place_kit(kit, incident.id, "Test")
    level_dbm = walking.row.references["a-in"]["level_dbm"]

    def inside_after(seconds, hearing):
        for _ in range(seconds):
            pass_time(1)
            now = clock.now()
            walking.node.report([["a-in", BEACON, level_dbm, now - n / 5] for n in range(5 * hearing)])
        receivers = walking.client.get(f"/api/v1/incidents/{incident.id}/board").json()["receivers"]
        return next((each["proven"], each["ok"]) for each in receivers if each["id"] == "a-in")

    assert inside_after(5, hearing=True) == (True, True)
    assert survey()[0].state[0] == "Working"
    assert inside_after(5, hearing=False) == (True, False)
    (alert,) = service.read_board(incident.id)["alerts"]
    assert f"does not hear its reference beacon …{BEACON[-8:]}" in alert["text"]
    assert survey()[0].state[0] == "Receiver down"
    assert f"It does not hear its reference beacon, {BEACON}" in walking.client.get("/nodes/").text

    assert "Unproven" in walking.do("drop-reference", receiver="a-in")
    assert "No reference" in walking.client.get("/kits/").text
    place_kit(kit, incident.id, "Test")
    assert inside_after(2, hearing=False) == (False, True)


def test_a_slow_tag_is_called_slow(walking):
    walking.play(*walker.walk(adverts_per_s=2))
    assert ">Slow<" in walking.do("finish")


def test_swapped_receivers_are_mended_by_one_tap_however_often_it_lands(walking, officer):
    walking.play(*walker.walk(inside="a-out", outside="a-in"))
    assert "The receivers are swapped" in walking.do("finish")
    assert kit_receivers(officer) == {"a-in": ("inside", False), "a-out": ("outside", False)}
    for _ in range(2):
        assert "Calibration stored" in walking.do("swap", inside="a-out")
        assert kit_receivers(officer) == {"a-in": ("outside", True), "a-out": ("inside", True)}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("swapped", [False, True])
def test_a_swap_shows_by_the_end_of_the_first_trip_outside(walking, officer, swapped, seed):
    pair = ("a-out", "a-in") if swapped else ("a-in", "a-out")
    walking.play(*walker.walk(*pair, seed=seed), legs=slice(2))
    assert officer.get(f"{walking.url}signal").json()["swapped"] is swapped


def test_a_walk_that_never_went_outside_is_refused_and_can_be_carried_on(walking, officer):
    recording = walker.walk()
    walking.play(*recording, legs=slice(1))
    assert "Walk refused" in walking.do("finish")
    assert "too few crossings" in walking.row.verdict[0]
    assert kit_receivers(officer)["a-in"] == ("inside", False)
    walking.do("resume")
    walking.play(*recording, legs=slice(1, None))
    assert "Calibration stored" in walking.do("finish")


def test_a_walk_with_a_deaf_receiver_is_refused(walking):
    sightings, marks = walker.walk()
    walking.play(sightings, marks, down_on=marks[1][0])
    assert f"a-in was down or out of reach for {marks[2][0] - marks[1][0]:.0f} s" in walking.do("finish")


def test_a_forgotten_walk_is_refused(walking, pass_time):
    walking.play(*walker.walk())
    pass_time(3600)
    assert "left open" in walking.do("finish")


def test_a_press_keeps_its_own_time_and_a_repeat_changes_nothing(walking, pass_time):
    assert "has not begun" in walking.do("finish")
    pass_time(60)
    for place, t in [("inside", 1), ("inside", 1), ("outside", 20), ("inside", 1), ("inside", 30), *[("undo", 30)] * 2]:
        walking.press(place, t)
    assert walking.row.marks == [[1, "inside"], [20, "outside"]]
    assert walking.press("inside", 1e9).json()["marks"][-1][0] < 600
    assert {walking.press(*bad).status_code for bad in [("roof", 1), ("inside", "nan"), ("inside", "")]} == {422}


def test_the_tags_on_offer_are_those_that_the_portal_hears(officer, node, kit):
    now, (far, near, elsewhere) = clock.now(), (f"mac:c0:00:00:00:00:0{n}" for n in range(3))
    heard = [("a-in", far, -70), ("a-out", near, -50), ("rehab", elsewhere, -40), ("a-in", "epc:aa01", -30)]
    node.report([[*each, now] for each in heard])
    url = f"/kits/{kit.id}/walk?post=Side+A"
    tags = officer.get(url).context["tags"]
    assert [(tag["id"], tag["strongest"]) for tag in tags] == [(far, False), (near, True)]
    assert "is not a tag" in officer.post(url, {"tag": "nonsense"}).text
    assert officer.get(f"/kits/{kit.id}/walk?post=Rehab").status_code == 404


def test_no_walk_starts_on_receivers_that_an_open_incident_listens_to(officer, node, kit, incident):
    place_kit(kit, incident.id, "Test")
    node.report([["a-in", walker.TAG, -50, clock.now()]])
    url = f"/kits/{kit.id}/walk?post=Side+A"
    page = officer.get(url).text
    assert f"incident {incident.number}</a>, which is open" in page
    assert walker.TAG not in page
    assert "Close it, or take them away, and then walk" in officer.post(url, {"tag": walker.TAG}).text
    assert not Walk.objects.exists()
    for id in ("a-in", "a-out"):
        service.submit(incident.id, {"do": "remove_receiver", "id": id}, "Test")
    assert officer.post(url, {"tag": walker.TAG}).status_code == 302


def test_a_walker_is_stopped_when_the_kit_is_placed_meanwhile(walking, officer, kit, incident):
    walking.play(*walker.walk(), legs=slice(1))
    assert officer.get(f"{walking.url}signal").json()["incident"] is None
    place_kit(kit, incident.id, "Test")
    assert officer.get(f"{walking.url}signal").json()["incident"] == incident.number
    walking.do("finish")
    assert f"are in incident {incident.number}" in walking.do("resume")
    assert walking.row.state == Walk.State.REFUSED


def test_an_unfinished_walk_is_found_again_from_its_kit(walking, officer):
    recording = walker.walk()
    walking.play(*recording, legs=slice(1))
    assert f'<a href="{walking.url}">Unfinished walk' in officer.get("/kits/").text
    walking.do("finish")
    assert f'<a href="{walking.url}">Refused walk' in officer.get("/kits/").text
    walking.do("resume")
    walking.play(*recording, legs=slice(1, None))
    walking.do("finish")
    assert " walk of " not in officer.get("/kits/").text


@pytest.mark.parametrize("from_nodes_page", [True, False])
def test_a_kit_is_not_calibrated_while_its_node_is_revoked(walking, administrator, new_node, from_nodes_page):
    walking.play(*walker.walk())
    walking.do("finish")
    token_id = survey()[0].token_id
    if not from_nodes_page:
        revoke_token(token_id)
        assert "Calibrated" not in administrator.get("/kits/").text
    administrator.post(f"/nodes/{token_id}/revoke")
    assert "the node of a-in was revoked" in administrator.get("/kits/").text
    assert kit_receivers(administrator)["a-in"] == ("inside", False)
    new_node().report()
    assert kit_receivers(administrator)["a-in"] == ("inside", True)

from tests.support import ground as support


def test_one_receiver_and_no_portal_starts_the_rest_of_each_member_who_comes_to_it(monkeypatch):
    monkeypatch.setattr(support, "RECEIVERS", {"post": ("zone", "Rehab")})
    g = support.Ground()
    g.arrive("E1", "a", "b")
    g.do("assign", unit="E1", division="Division 1", zone="hazard")
    g.walk("ab", "post", "unheard")
    assert g.member("a")["place"] == "inside"  # that was the walk to the door
    g.wait(300)
    g.do("assign", unit="E1", division="Rehab", zone="outside", rest=True)
    g.wait(30)
    g.stand("post", "a")
    assert [(g.member(id)["place"], g.member(id)["rest"]) for id in "ab"] == [("outside", "resting"), ("inside", None)]
    g.wait(600)
    assert g.member("a")["rest"] == "ready"

import pytest

from accountability.live import service
from accountability.setup.kits.models import Kit


def save(client, name, *rows, path="/kits/new", **fields):
    columns = {key: [row[index] for row in rows] for index, key in enumerate(("receiver", "role", "post"))}
    return client.post(path, {"name": name, **columns, **fields})


def rows_of(name):
    return sorted(Kit.objects.get(name=name).receivers.values_list("receiver", "role", "post"))


def test_the_form_offers_every_receiver_that_has_been_heard(officer, node):
    node.report(receivers=["a-in", "<b>cp"])
    page = officer.get("/kits/new").text
    assert 'value="a-in"' in page
    assert 'value="&lt;b&gt;cp"' in page


def test_a_kit_keeps_the_receivers_with_a_role_and_spells_each_post_one_way(officer):
    rows = [("a", "inside", " Side  A"), ("b", "outside", "side a"), ("c", "command_post", ""), ("d", "", "Side B")]
    assert save(officer, "Engine 1", *rows).status_code == 302
    assert rows_of("Engine 1") == [
        ("a", "inside", "Side A"),
        ("b", "outside", "Side A"),
        ("c", "command_post", "Command post"),
    ]


def test_editing_replaces_the_receivers_and_deleting_removes_the_kit(officer, kit):
    save(officer, "Renamed", ("z", "zone", "Rehab"), path=f"/kits/{kit.id}/")
    assert rows_of("Renamed") == [("z", "zone", "Rehab")]
    officer.post(f"/kits/{kit.id}/delete")
    assert not Kit.objects.exists()


@pytest.mark.parametrize(
    ("name", "rows", "why"),
    [
        (" ", [("a", "zone", "Rehab")], "name is empty"),
        ("battalion 1", [("a", "zone", "Rehab")], "Another kit is named"),
        ("New", [("a", "inside", ""), ("b", "zone", "Rehab")], "The post of a is empty"),
        ("New", [("a", "zone", "Re\0hab")], "control character"),
        ("New", [("a", "zone", "x" * 161)], "the limit is 160"),
        ("New", [("a", "roof", "Rehab")], "must be one of"),
        ("New", [("a", "zone", "Rehab")] * 2, "listed twice"),
        ("New", [("a", "", "Rehab")], "at least one"),
    ],
)
def test_a_mistake_is_named_and_what_was_typed_is_kept(officer, kit, name, rows, why):
    response = save(officer, name, *rows)
    assert response.status_code == 422
    assert why in response.text
    assert f'value="{rows[-1][2]}"' in response.text
    assert list(Kit.objects.all()) == [kit]


def test_an_incidents_receivers_fill_the_form_where_they_now_stand(officer, incident):
    for id, role, post in [("a", "inside", "Side A"), ("b", "zone", "Rehab"), ("a", "inside", "Side C")]:
        service.submit(incident.id, {"do": "receiver", "id": id, "role": role, "post": post}, "Test")
    rows = officer.get(f"/kits/new?incident={incident.id}").context["rows"]
    assert sorted((row["id"], row["role"], row["post"]) for row in rows) == [
        ("a", "inside", "Side C"),
        ("b", "zone", "Rehab"),
    ]
    assert officer.get("/kits/new?incident=x").status_code == officer.get("/kits/new?incident=999").status_code == 404

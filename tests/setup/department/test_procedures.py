import re

import pytest

from accountability.setup.department.choices import default_policy
from policies.loader import SHIPPED, find_packs, load_policy


@pytest.fixture
def ours(chief, packs):
    copied = chief.post("/procedures/mabas-5/copy", {"title": 'Río "Seco" <FD>'})
    assert copied.url == "/procedures/rio-seco-fd/edit/words"
    return packs / "rio-seco-fd.toml"


def words_form(client, **changes):
    page = client.get("/procedures/rio-seco-fd/edit/words")
    shown = {each.key: each.shown for group in page.context["form"].groups for each in group.fields}
    return shown | {"version": page.context["version"]} | {f"words.{key}": word for key, word in changes.items()}


@pytest.mark.parametrize("name", find_packs())
def test_a_viewer_reads_a_procedure_with_no_key_of_the_file_in_it(client_as, packs, name):
    page = client_as("viewer").get(f"/procedures/{name}/").text
    assert "Time to answer after an order</th><td>2 min" in page
    assert not re.findall(r"\w+_\w+|[{}]", re.sub(r"<[^>]*>", " ", page))
    assert "<form" not in page


def test_a_copy_is_edited_and_chosen_and_the_next_incident_uses_it(chief, ours, program_as):
    assert chief.post("/procedures/rio-seco-fd/edit/words", words_form(chief, par="Roll call")).status_code == 302
    chief.post("/procedures/rio-seco-fd/default")
    assert "Río &quot;Seco&quot; &lt;FD&gt;" in chief.get("/procedures/").text
    assert ours.read_text(encoding="utf-8").startswith("# MABAS Division 5")
    commander = program_as("command")
    opened = commander.post("/api/v1/incidents", {"name": "Fire"}, "application/json").json()
    assert commander.get(f"/api/v1/incidents/{opened['id']}/board").json()["policy"]["words"]["par"] == "Roll call"


def test_a_second_copy_with_the_same_title_takes_another_name(chief, ours):
    assert "rio-seco-fd-2" in chief.post("/procedures/general/copy", {"title": "Rio Seco FD"}).url
    assert "general-2" in chief.post("/procedures/mabas-5/copy", {"title": "../General"}).url


def test_no_two_procedures_get_one_title(chief, ours, packs):
    for title, given in ((' río  "seco" <fd>', 'río "seco" <fd> (2)'), ("General procedure", "General procedure (2)")):
        name = chief.post("/procedures/general/copy", {"title": title}).url.split("/")[2]
        assert load_policy(name, packs).title == given
    before = ours.read_bytes()
    refused = chief.post("/procedures/rio-seco-fd/edit/words", words_form(chief) | {"title": "general procedure"})
    assert "Another procedure is called" in refused.text and ours.read_bytes() == before


def test_copies_that_already_share_a_title_can_still_be_edited(chief, ours, packs):
    (packs / "twin.toml").write_bytes(ours.read_bytes())
    assert chief.post("/procedures/rio-seco-fd/edit/words", words_form(chief, par="Roll call")).status_code == 302


def test_a_mistake_saves_nothing_and_keeps_what_was_typed(chief, ours):
    before = ours.read_bytes()
    refused = chief.post("/procedures/rio-seco-fd/edit/words", words_form(chief, par="", rit="FAST"))
    assert (refused.status_code, ours.read_bytes()) == (422, before)
    assert "This must not be blank." in refused.text
    assert 'value="FAST"' in refused.text


def test_a_form_does_not_overwrite_a_later_edit_unawares(chief, ours, packs):
    stale = words_form(chief, rit="FAST")
    chief.post("/procedures/rio-seco-fd/edit/words", words_form(chief, par="Roll call"))
    assert "changed by someone else" in chief.post("/procedures/rio-seco-fd/edit/words", stale).text
    assert load_policy("rio-seco-fd", packs).words.par == "Roll call"


def test_a_broken_default_gives_way_to_general_until_it_is_mended_in_the_browser(chief, ours):
    chief.post("/procedures/rio-seco-fd/default")
    text = ours.read_text(encoding="utf-8")
    ours.write_text(text.replace("egress_s", "egres_s"), encoding="utf-8")
    assert default_policy() == "general"
    assert "Your default, rio-seco-fd, is missing or cannot be used" in chief.get("/procedures/").text
    page = chief.get("/procedures/rio-seco-fd/edit/par", follow=True)
    assert "Did you mean &quot;egress_s&quot;?" in page.text
    chief.post("/procedures/rio-seco-fd/file", {"version": page.context["version"], "text": text.replace("\n", "\r\n")})
    assert (default_policy(), ours.read_text(encoding="utf-8")) == ("rio-seco-fd", text)


def test_a_removed_procedure_keeps_its_file_and_the_default_cannot_go(chief, ours, packs):
    chief.post("/procedures/rio-seco-fd/default")
    assert "Choose another one first" in chief.post("/procedures/rio-seco-fd/remove", follow=True).text
    chief.post("/procedures/general/default")
    assert "cannot be used" not in chief.post("/procedures/rio-seco-fd/remove", follow=True).text
    assert [path.name for path in packs.iterdir()] == ["rio-seco-fd.toml.1.old"]


def test_an_order_is_added_by_name_and_removed(chief, ours, packs):
    assert chief.post("/procedures/rio-seco-fd/orders", {"order": "Hold"}).url.endswith("/edit/orders.hold")
    assert "must not be blank" in chief.post("/procedures/rio-seco-fd/orders", {"order": " "}, follow=True).text
    chief.post("/procedures/rio-seco-fd/orders", {"remove": "orders.hold"})
    assert list(load_policy("rio-seco-fd", packs).orders) == ["evacuation"]


def test_only_an_administrator_edits_and_never_a_shipped_file(chief, ours, client_as):
    before = (SHIPPED / "general.toml").read_bytes()
    for action in ("edit/words", "file", "remove", "orders"):
        assert chief.post(f"/procedures/general/{action}", {"text": before.decode() + "#"}).status_code == 404
        assert client_as("command").post(f"/procedures/rio-seco-fd/{action}").status_code == 403
    assert (SHIPPED / "general.toml").read_bytes() == before


def test_a_file_that_is_not_read_is_named_on_the_page(chief, packs):
    (packs / "mine.toml.txt").write_text("title = 1")
    assert "Rename it to mine.toml" in chief.get("/procedures/").text

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.browser import assert_accessible


def test_an_investigator_finds_an_incident_replays_it_and_takes_the_report(server, open_page):
    incident = server.open_incident(address="12 Elm Street")
    server.open_incident(address="9 Oak Lane")
    crew = [{"id": "101", "name": "Łukasz Żółć"}, {"id": "102", "name": "Nguyễn Văn An"}]
    server.command(incident, "arrive", unit="E1", members=crew)
    server.command(incident, "place", member="101", place="inside")
    server.command(incident, "order", kind="evacuation")
    server.command(incident, "mayday", member="101")

    page = open_page(f"{server.url}/records/", server.tokens["viewer"])
    page.get_by_label("Number, name or address").fill("elm")
    page.get_by_role("button", name="Find").click()
    expect(page.locator("tbody tr")).to_have_count(1)
    assert_accessible(page)
    page.locator("tbody a").click()

    then = page.locator("#then")
    expect(then).to_contain_text("2 waiting, 0 unaccounted")
    page.get_by_role("button", name="Next entry").click()
    expect(then).to_contain_text("Mayday since")
    assert_accessible(page)
    page.get_by_role("slider").press("End")
    page.get_by_role("slider").press("Home")
    expect(then).to_contain_text("Nobody is on scene")
    page.locator("#timeline tr", has_text="placed by hand").get_by_role("link").click()
    expect(then.locator(".place.inside")).to_have_count(1)
    expect(then).to_contain_text("No order stands")

    with page.expect_download() as download:
        page.get_by_role("link", name="PAR report (PDF)").click()
    assert "Łukasz Żółć" in PdfReader(download.value.path()).pages[0].extract_text()

    open_page.allow("ERR_")
    server.kill()
    page.get_by_role("slider").press("End")
    page.get_by_role("slider").press("Home")
    expect(page.get_by_role("alert")).to_contain_text("could not be loaded")
    expect(then).to_be_empty()


def test_a_chief_finds_a_member_under_two_names_and_takes_one_history(server, open_page):
    for name in ("Robert Hill", "Bob Hill"):
        server.command(server.open_incident(), "arrive", unit="E1", members=[{"id": "7", "name": name}])

    page = open_page(f"{server.url}/records/", server.tokens["command"])
    page.get_by_role("link", name="history across incidents").click()
    page.get_by_role("link", name="Robert Hill").click()
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_label("Bob Hill").check()
    page.get_by_role("button", name="Show those that are ticked").click()
    expect(page.locator("tbody tr")).to_have_count(2)
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="History (CSV)").click()
    assert download.value.path().read_text().count(" Hill,") == 2

"""The demo as a visitor meets it: built into a wheel, installed away from the checkout, and seen in Chromium."""

import os
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.server import ROOT, until


@pytest.fixture
def demo(tmp_path):
    site, scratch, log = tmp_path / "site", tmp_path / "scratch", tmp_path / "log"
    scratch.mkdir()
    build = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([*build, "--target", site, ROOT], check=True)
    env = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    env |= {"PYTHONPATH": str(site), "TMPDIR": str(scratch), "PARBOARD_HOME": str(tmp_path / "real-home")}
    where = [sys.executable, "-c", "import accountability; print(accountability.__file__)"]
    assert subprocess.check_output(where, env=env, cwd=tmp_path, text=True).startswith(str(site))
    with log.open("w") as output:
        command = [site / "bin" / "parboard", "demo", "--port", "0"]
        process = subprocess.Popen(command, env=env, cwd=tmp_path, stdout=output, stderr=output)
    try:
        yield until(lambda: re.search(r"Sign in at (\S+)\n", log.read_text()), "the sign-in link")[1]
    finally:
        process.terminate()
        assert process.wait() == 0
    assert "Traceback" not in log.read_text()
    assert (list(scratch.iterdir()), (tmp_path / "real-home").exists()) == ([], False)


def test_a_visitor_signs_in_sees_crews_go_in_and_restarts_under_another_policy(demo, open_page):
    page = open_page(demo)
    expect(page.locator("#demo")).to_contain_text("Simulation")
    expect(page.get_by_role("region", name="Hazard zone")).to_contain_text("Fire attack")
    assert_accessible(page)

    def board(incident):
        return page.request.get(f"/api/v1/incidents/{incident}/board").json()

    until(lambda: sum(member["rests_on"] == "tag" for member in board(1)["members"]) >= 6, "crews to go in")
    page.get_by_label("Policy").select_option("cresa-307")
    page.get_by_label("Situation").select_option("head-count")
    page.get_by_role("button", name="Restart").click()
    expect(page).to_have_url(re.compile(r"/incidents/2/"))
    assert (board(1)["closed"], board(2)["policy"]["name"]) == (True, "cresa-307")

    token = next(cookie["value"] for cookie in page.context.cookies() if cookie["name"].startswith("csrftoken"))
    order = {"do": "order", "kind": "evacuation"}
    assert page.request.post("/api/v1/incidents/2/commands", data=order, headers={"X-CSRFToken": token}).ok
    expect(page.locator("#attention")).to_contain_text("E2 counted 3")

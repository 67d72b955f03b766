"""A form that is sent twice, to a real server."""

import re
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlencode

import httpx
import pytest

from accountability.access.credentials import cookie_name
from accountability.storage import replication
from tests.support.server import PATIENCE_S, ROOT


@pytest.fixture
def browser(shared_server):
    with httpx.Client(base_url=shared_server.url, trust_env=False, timeout=PATIENCE_S) as client:
        client.cookies.set(cookie_name(shared_server.url), shared_server.tokens["administrator"], "127.0.0.1")
        yield client


def form_on(browser, path, **fields):
    return {"csrfmiddlewaretoken": re.search(r'csrfmiddlewaretoken" value="(\w+)', browser.get(path).text)[1], **fields}


def count_tokens(browser, name):
    return browser.get("/access/tokens").text.count(f'"row">{name}<')


def test_posts_that_come_together_or_later_get_one_answer_but_the_next_page_may_ask_again(browser):
    form = form_on(browser, "/access/tokens", name="Pager", role="viewer")
    with ThreadPoolExecutor(3) as pool:
        answers = list(pool.map(lambda _: browser.post("/access/tokens", data=form), range(3)))
    answers.append(browser.post("/access/tokens", data=form))
    assert len({re.search(r"pb_\w+", answer.text)[0] for answer in answers}) == 1
    assert count_tokens(browser, "Pager") == 1
    browser.post("/access/tokens", data=form_on(browser, "/access/tokens", name="Pager", role="viewer"))
    assert count_tokens(browser, "Pager") == 2


def test_the_second_click_gets_the_answer_of_the_first_that_it_hung_up_on(shared_server, browser):
    form = form_on(browser, "/access/tokens", name="Gloved", role="viewer")
    body, cookies = urlencode(form), "; ".join(f"{name}={value}" for name, value in browser.cookies.items())
    head = f"POST /access/tokens HTTP/1.1\r\nHost: 127.0.0.1:{shared_server.port}\r\nCookie: {cookies}\r\n"
    head += f"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {len(body)}\r\n\r\n"
    # The first is kept waiting for the database until its connection has closed.
    with closing(replication.connect(shared_server.home / "parboard.sqlite3")) as held, replication.transaction(held):
        with socket.create_connection(("127.0.0.1", shared_server.port)) as first:
            first.sendall((head + body).encode())
            browser.get("/access/me")
        browser.get("/access/me")
    assert "Copy the token for Gloved" in browser.post("/access/tokens", data=form).text
    assert count_tokens(browser, "Gloved") == 1


def test_a_repeat_brings_the_message_and_the_place_that_the_first_did(browser):
    form = form_on(browser, "/procedures/general/", title="Ours")
    first, second = (browser.post("/procedures/general/copy", data=form) for _ in range(2))
    assert first.headers["location"] == second.headers["location"] == "/procedures/ours/edit/words"
    assert browser.get(second.headers["location"]).text.count("Copied as") == 1


def test_an_upload_is_known_by_its_content(browser):
    form = form_on(browser, "/roster/import")

    def upload(name):
        files = {"file": ("roster.csv", f"Name,Company\n{name},E1\n".encode())}
        return browser.post("/roster/import", data=form, files=files).headers["location"]

    first, again, other = upload("Ana Reyes"), upload("Ana Reyes"), upload("Bob Reyes")
    assert first == again != other
    assert "Bob Reyes" in browser.get(other).text


def test_a_secret_is_not_shown_again_to_a_browser_that_has_signed_out(shared_server, browser):
    form = form_on(browser, "/access/tokens", name="Secret", role="viewer")
    assert "pb_" in browser.post("/access/tokens", data=form).text
    browser.cookies.set(cookie_name(shared_server.url), "signed-out", "127.0.0.1")
    assert browser.post("/access/tokens", data=form).headers["location"] == "/access/sign-in"


def test_every_form_that_posts_carries_the_token_by_which_a_repeat_is_known():
    texts = {path: path.read_text(encoding="utf-8") for path in ROOT.glob("accountability/**/templates/**/*.html")}
    forms = [(path, form) for path, text in texts.items() for form in re.findall(r"(?s)<form.*?</form>", text)]
    posting = [(path.name, form) for path, form in forms if 'method="post"' in form]
    assert len(posting) > 40
    assert [name for name, form in posting if "{% csrf_token %}" not in form] == []

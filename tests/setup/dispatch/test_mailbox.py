import socket
from datetime import timedelta

import pytest
from django.utils import timezone

from accountability.setup.dispatch import mailbox
from accountability.setup.dispatch.models import Call, Mailbox


@pytest.fixture
def connect(db):
    made = []

    def connect(settings):
        made.append(mailbox.Connection(Mailbox.objects.get_or_create(**settings)[0].id))
        made[-1].look()
        return made[-1]

    yield connect
    for connection in made:
        connection.close()


@pytest.fixture
def trusted(dovecot, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(dovecot.certificate))
    return dovecot


def addresses():
    return list(Call.objects.order_by("id").values_list("address", flat=True))


def test_each_recent_page_from_dispatch_is_taken_once_and_the_mailbox_is_left_as_it_was(trusted, connect):
    trusted.deliver("Barn Fire at 1 Oak St", minutes_ago=180)
    trusted.deliver("Barn Fire at 2 Oak St", minutes_ago=30)
    trusted.deliver("Sale at 3 Oak St", sender="shop@example.com")
    settings = trusted.settings(senders="example.org")
    one_worker, another = connect(settings), connect(settings)
    assert addresses() == ["2 Oak St"]
    trusted.deliver("Barn Fire at 4 Oak St\n" + "and a long history\n" * 20_000)
    another.look()
    one_worker.look()
    assert addresses() == ["2 Oak St", "4 Oak St"]
    assert Mailbox.objects.get().trouble == ""
    with trusted.signed_in() as client:
        client.select("INBOX")
        assert client.search(None, "UNSEEN")[1] == [b"1 2 3 4"]


def test_a_server_that_goes_away_is_shown_and_what_came_meanwhile_is_taken(trusted, connect):
    connection = connect(trusted.settings(security="starttls", port=trusted.port))
    trusted.stop()
    connection.close()
    connection.look()
    assert "cannot be reached" in Mailbox.objects.get().trouble
    trusted.start()
    trusted.deliver("Barn Fire at 2 Oak St")
    connection.look()
    assert (addresses(), Mailbox.objects.get().trouble) == (["2 Oak St"], "")


def test_each_mistake_in_the_settings_is_named(dovecot, connect, monkeypatch):
    def trouble(**changes):
        Mailbox.objects.all().delete()
        connect(dovecot.settings(**changes))
        return Mailbox.objects.get().trouble

    assert "certificate is not trusted" in trouble()
    monkeypatch.setenv("SSL_CERT_FILE", str(dovecot.certificate))
    assert "port and the kind of security" in trouble(port=dovecot.port)
    assert "Pages" in trouble(folder="Pages")
    assert "refused the user name or the password" in trouble(password="wrong")


def test_a_server_that_takes_the_call_and_says_nothing_is_shown_on_the_incident_list(connect, client_as, monkeypatch):
    monkeypatch.setattr(mailbox, "TIMEOUT_S", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        connect({"host": "127.0.0.1", "port": silent.getsockname()[1], "user": "a", "password": "b"})
    assert "does not answer" in client_as("command").get("/").text
    Mailbox.objects.update(problem="", tried_at=timezone.now() - timedelta(minutes=2))
    assert "has stopped answering" in client_as("command").get("/").text


def test_the_password_is_never_shown_nor_sent_in_the_clear_nor_to_another_server(client_as):
    admin = client_as("administrator")
    settings = {"host": "imap.example.org", "port": 993, "security": "tls", "user": "a", "folder": "INBOX"}
    assert "s3cret" not in admin.post("/dispatch/mailbox", {**settings, "password": "s3cret"}, follow=True).text
    assert "in the clear" in admin.post("/dispatch/mailbox", {**settings, "security": "none"}).text
    assert "Type the password" in admin.post("/dispatch/mailbox", {**settings, "host": "mail.example.com"}).text
    admin.post("/dispatch/mailbox", {**settings, "folder": "Pages"})
    assert Mailbox.objects.values_list("host", "folder", "password").get() == ("imap.example.org", "Pages", "s3cret")

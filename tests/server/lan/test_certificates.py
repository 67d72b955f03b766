"""Real handshakes, in memory, with a client as strict as Python can be."""

import os
import ssl
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from OpenSSL import SSL

from accountability.server.lan.authority import AuthorityError, fingerprint, open_authority
from accountability.server.lan.certificates import Certificates


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path))
    return tmp_path


def shake_hands(home, context, dialled):
    """The server's certificate, if a client that trusts only the home's authority accepts it for `dialled`."""
    trust = ssl.create_default_context(cafile=home / "ca.pem")
    trust.verify_flags |= ssl.VERIFY_X509_STRICT
    incoming, outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
    client, server = trust.wrap_bio(incoming, outgoing, server_hostname=dialled), SSL.Connection(context)
    server.set_accept_state()
    with pytest.raises(ssl.SSLWantReadError):
        client.do_handshake()
    server.bio_write(outgoing.read())
    with pytest.raises(SSL.WantReadError):
        server.do_handshake()
    incoming.write(server.bio_read(2**16))
    client.do_handshake()
    return x509.load_der_x509_certificate(client.getpeercert(binary_form=True))


@pytest.mark.parametrize("name", ["localhost", "parboard.local", "bc1.lan", "board.test", "a.b.home.arpa"])
def test_any_local_name_gets_a_certificate(home, name):
    certificate = shake_hands(home, Certificates(open_authority()).context_for("10.0.0.2"), name)
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc <= timedelta(days=825)


@pytest.mark.parametrize(("local", "dialled"), [("::ffff:10.9.8.7", "10.9.8.7"), ("fe80::7%eth0", "fe80::7")])
def test_an_address_is_named_as_the_client_writes_it(home, local, dialled):
    assert shake_hands(home, Certificates(open_authority()).context_for(local), dialled)


def test_the_server_makes_no_certificate_for_a_web_site(home):
    with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
        shake_hands(home, Certificates(open_authority()).context_for("10.0.0.2"), "bank.example")


def test_the_authoritys_key_cannot_vouch_for_a_web_site_either(home):
    authority, key = open_authority(), ec.generate_private_key(ec.SECP256R1())
    honest = authority.issue(key.public_key(), ["localhost"], [])
    dates = (honest.not_valid_before_utc, honest.not_valid_after_utc)
    builder = x509.CertificateBuilder(
        honest.issuer, honest.subject, key.public_key(), 7, *dates, [*honest.extensions][:-1]
    )
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName("bank.example")]), critical=False)
    context = SSL.Context(SSL.TLS_SERVER_METHOD)
    context.use_certificate(builder.sign(authority.key, honest.signature_hash_algorithm))
    context.use_privatekey(key)
    with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree"):
        shake_hands(home, context, "bank.example")


def test_a_public_name_listed_from_the_start_is_covered_and_a_later_one_spoils_nothing(home, monkeypatch, caplog):
    monkeypatch.setenv("PARBOARD_HOSTS", "par.city.example, 203.0.113.5")
    open_authority()
    monkeypatch.setenv("PARBOARD_HOSTS", "par.city.example, 203.0.113.5, later.example")
    context = Certificates(open_authority()).context_for("10.0.0.2")
    assert all(shake_hands(home, context, dialled) for dialled in ("par.city.example", "203.0.113.5", "10.0.0.2"))
    assert "cannot name later.example" in caplog.text


def test_a_server_whose_clock_is_behind_its_own_files_still_issues_a_current_certificate(home):
    open_authority()
    true_time = datetime.now(UTC) + timedelta(days=9000)
    os.utime(home / "ca.pem", (true_time.timestamp(),) * 2)
    authority = open_authority()
    certificate = authority.issue(authority.key.public_key(), ["localhost"], [])
    assert certificate.not_valid_before_utc < true_time < certificate.not_valid_after_utc


def test_the_authority_is_made_once_and_its_key_is_private(home):
    assert fingerprint() is None
    assert open_authority().certificate == open_authority().certificate
    assert (home / "ca-key.pem").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("damaged", ["ca.pem", "ca-key.pem"])
def test_a_damaged_authority_is_reported_and_never_replaced(home, damaged):
    open_authority()
    (home / damaged).write_text("-----BEGIN")
    with pytest.raises(AuthorityError, match="damaged or missing"):
        open_authority()
    assert (home / damaged).read_text() == "-----BEGIN"


def test_a_home_with_no_authority_offers_none(client):
    assert client.get("/ca.pem").status_code == 404
    assert "nothing to install" in client.get("/trust").text

"""The home's own certificate authority. Tablets and nodes trust it once; it then vouches for any new address."""

import os
import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.utils.http import is_same_domain
from filelock import FileLock

from accountability.errors import ParboardError
from accountability.server.lan.addresses import Address, parse_address
from accountability.server.lan.names import LOCAL_SUFFIXES, extra_hosts
from accountability.storage.flushing import flush_to_disk
from accountability.storage.home import home_dir

CERTIFICATE = "ca.pem"
KEY = "ca-key.pem"
# Either side of now, for devices with wrong clocks. Apple refuses a certificate that spans over 825 days.
MARGIN = timedelta(days=400)
DNS_NAME = re.compile(r"(?=.{1,253}\Z)[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?(\.[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?)*")


class AuthorityError(ParboardError):
    """The certificate authority in the home cannot be used."""


@dataclass(frozen=True)
class Authority:
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey
    made_at: datetime

    def may_name(self, name: str) -> bool:
        """A single name outside the authority's constraints would spoil the whole certificate."""
        domains = self.certificate.extensions.get_extension_for_class(x509.NameConstraints).value.permitted_subtrees
        return bool(DNS_NAME.fullmatch(name)) and any(is_same_domain(name, f".{d.value}") for d in domains or ())

    def issue(
        self, key: ec.EllipticCurvePublicKey, names: Iterable[str], addresses: Iterable[Address]
    ) -> x509.Certificate:
        subjects = [*(x509.DNSName(name) for name in names if self.may_name(name)), *map(x509.IPAddress, addresses)]
        # A computer with no clock battery wakes in 1970, but it cannot be earlier than its own files.
        now = max(datetime.now(UTC), self.made_at)
        return (
            _draft(_name("Parboard server"), self.certificate.subject, key, now - MARGIN, now + MARGIN)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(_usage(signs_certificates=False), critical=True)
            .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
            .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key()), critical=False)
            .add_extension(x509.SubjectAlternativeName(list(dict.fromkeys(subjects))), critical=False)
            .sign(self.key, hashes.SHA256())
        )

    def for_gateways(self) -> str:
        """The same authority as PEM, but with its name constraints not marked critical, which mbedTLS cannot read."""
        own = self.certificate
        draft = _draft(
            own.subject, own.issuer, self.key.public_key(), own.not_valid_before_utc, own.not_valid_after_utc
        )
        for extension in own.extensions:
            if not isinstance(extension.value, x509.SubjectKeyIdentifier):
                critical = extension.critical and not isinstance(extension.value, x509.NameConstraints)
                draft = draft.add_extension(extension.value, critical)
        return draft.sign(self.key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM).decode()


def open_authority() -> Authority:
    """Makes one on first use. A damaged one is never replaced unasked: every device would stop trusting it."""
    home = home_dir()
    with FileLock(home / "ca.lock"):
        if not (home / CERTIFICATE).exists():
            _create(home)
    try:
        certificate = x509.load_pem_x509_certificate((home / CERTIFICATE).read_bytes())
        key = serialization.load_pem_private_key((home / KEY).read_bytes(), password=None)
        certificate.extensions.get_extension_for_class(x509.NameConstraints)
    except (ValueError, TypeError, FileNotFoundError, x509.ExtensionNotFound):
        raise _damaged() from None
    if not isinstance(key, ec.EllipticCurvePrivateKey) or key.public_key() != certificate.public_key():
        raise _damaged()
    return Authority(certificate, key, datetime.fromtimestamp((home / CERTIFICATE).stat().st_mtime, UTC))


def stored_certificate() -> x509.Certificate | None:
    """None until the home has been served with `--lan`."""
    try:
        return x509.load_pem_x509_certificate((home_dir() / CERTIFICATE).read_bytes())
    except FileNotFoundError:
        return None
    except ValueError:
        raise _damaged() from None


def fingerprint() -> str | None:
    """The SHA-256 of the authority's certificate in DER form, as lower-case hex."""
    certificate = stored_certificate()
    return certificate.fingerprint(hashes.SHA256()).hex() if certificate else None


def lasting_name() -> str | None:
    """The name that `--lan` announces by mDNS. It follows the home to any address, and to another machine."""
    digits = fingerprint()
    return f"parboard-{digits[:6]}.local" if digits else None


def spaced_fingerprint() -> str:
    """In pairs, as devices show it."""
    return bytes.fromhex(fingerprint() or "").hex(" ").upper()


def _create(home: Path) -> None:
    key = ec.generate_private_key(ec.SECP256R1())
    name = _name(f"Parboard authority {secrets.token_hex(3).upper()}")
    extra = [host.lstrip(".") for host in extra_hosts() if not parse_address(host)]
    # Limited to local names, so that a stolen laptop cannot pose as a web site to the tablets that trust it.
    domains = [x509.DNSName(domain) for domain in (*LOCAL_SUFFIXES, *extra) if DNS_NAME.fullmatch(domain)]
    certificate = (
        _draft(name, name, key.public_key(), datetime(2000, 1, 1, tzinfo=UTC), datetime(2099, 1, 1, tzinfo=UTC))
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(_usage(signs_certificates=True), critical=True)
        .add_extension(x509.NameConstraints(domains, None), critical=True)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    _write(home / KEY, key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()))
    _write(home / CERTIFICATE, certificate.public_bytes(pem))  # last: its presence says that both are whole


def _draft(
    subject: x509.Name, issuer: x509.Name, key: ec.EllipticCurvePublicKey, since: datetime, until: datetime
) -> x509.CertificateBuilder:
    builder = x509.CertificateBuilder().subject_name(subject).issuer_name(issuer).public_key(key)
    builder = builder.serial_number(x509.random_serial_number()).not_valid_before(since).not_valid_after(until)
    return builder.add_extension(x509.SubjectKeyIdentifier.from_public_key(key), critical=False)


def _name(text: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, text)])


def _usage(signs_certificates: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=True,
        key_cert_sign=signs_certificates,
        crl_sign=signs_certificates,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )


def _write(path: Path, content: bytes) -> None:
    draft = path.with_suffix(".new")
    with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(content)
        flush_to_disk(file)
    draft.replace(path)


def _damaged() -> AuthorityError:
    return AuthorityError(
        f"{CERTIFICATE} or {KEY} in {home_dir()} is damaged or missing. Take both from a backup, or delete both to "
        "make a new authority, which every tablet and node must then trust afresh."
    )

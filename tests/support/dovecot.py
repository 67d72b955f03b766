"""A real IMAP server on loopback, with one account and a certificate of its own."""

import getpass
import grp
import imaplib
import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from email.message import EmailMessage
from pathlib import Path

import pytest

from tests.support.server import until

USER, PASSWORD = "station", "a pässword"
CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/run
log_path = {folder}/log
listen = 127.0.0.1
protocols = imap
ssl_cert = <{folder}/certificate.pem
ssl_key = <{folder}/key.pem
auth_failure_delay = 0
default_login_user = {user}
default_internal_user = {user}
default_internal_group = {group}
first_valid_uid = 1
mail_location = maildir:{folder}/mail
passdb {{
  driver = passwd-file
  args = {folder}/passwords
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
"""
CERTIFY = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mail -addext"


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Dovecot:
    def __init__(self, program, folder):
        self.program, self.folder = program, folder
        self.port, self.tls_port = _free_port(), _free_port()
        self.certificate = folder / "certificate.pem"
        account = pwd.getpwnam("nobody" if os.getuid() == 0 else getpass.getuser())  # it reads no mail as root
        folder.chmod(0o755)
        (folder / "mail").mkdir()
        os.chown(folder / "mail", account.pw_uid, account.pw_gid)
        (folder / "passwords").write_text(f"{USER}:{{PLAIN}}{PASSWORD}\n", encoding="utf-8")
        names = {"user": account.pw_name, "group": grp.getgrgid(account.pw_gid).gr_name}
        (folder / "conf").write_text(CONFIGURATION.format(**vars(self), **names))
        certify = [*CERTIFY.split(), "subjectAltName=IP:127.0.0.1", "-keyout", "key.pem", "-out", self.certificate]
        subprocess.run(certify, cwd=folder, check=True, capture_output=True)

    def start(self):
        self.process = subprocess.Popen([self.program, "-F", "-c", self.folder / "conf"], start_new_session=True)
        until(self._answers, "Dovecot to start")

    def stop(self):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)  # asked nicely, it takes seconds
        self.process.wait()

    def settings(self, **changes):
        """What an administrator would enter."""
        entered = {"host": "127.0.0.1", "port": self.tls_port, "security": "tls", "folder": "INBOX"}
        return {**entered, "user": USER, "password": PASSWORD, **changes}

    def deliver(self, text, sender="cad@example.org", minutes_ago=0):
        mail = EmailMessage()
        mail["From"], mail["Subject"] = sender, "Dispatch"
        mail.set_content(text)
        with self.signed_in() as client:
            assert client.append("INBOX", None, time.time() - 60 * minutes_ago, mail.as_bytes())[0] == "OK"

    def signed_in(self):
        client = imaplib.IMAP4("127.0.0.1", self.port, timeout=30)
        client.authenticate("PLAIN", lambda challenge: f"\0{USER}\0{PASSWORD}".encode())
        return client

    def _answers(self):
        assert self.process.poll() is None, "Dovecot has stopped"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


@pytest.fixture
def dovecot():
    program = shutil.which("dovecot", path=f"{os.environ['PATH']}:/usr/sbin")
    if program is None:
        pytest.skip("Dovecot is not installed")
    # Not under pytest's own folder, which only its owner may enter.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        server = Dovecot(program, Path(folder))
        server.start()
        yield server
        server.stop()

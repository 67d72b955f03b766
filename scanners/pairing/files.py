"""Writes a node's configuration, and the authority's certificate beside it."""

import json
import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from scanners.config import DEFAULT_PATH, BleReceiver, HciReceiver
from scanners.errors import NodeError
from scanners.pairing.handshake import Server

SERVICE_USER = "parboard"
SERVICE_SPOOL = "/var/lib/parboard/spool.db"  # the one folder in which the systemd unit may write


def check_writable(path: Path, replace: bool) -> None:
    """Before the code is spent."""
    if path.is_dir():
        raise NodeError(f"{path} is a folder. Name a file, such as {path / 'node.toml'}.")
    for file in (path, _authority_path(path)):
        if os.path.lexists(file) and not replace:
            raise NodeError(f"{file} exists. Add --force to replace it; the old one is kept with .bak on its name.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=path.parent) as trial:
            trial.write(bytes(8192))
    except OSError as error:
        raise NodeError(f"Cannot write in {path.parent}: {error.strerror}. Use sudo, or --config FILE.") from None


def write_config(path: Path, server: Server, token: str, receivers: Sequence[BleReceiver | HciReceiver]) -> None:
    for_service = path.absolute() == DEFAULT_PATH
    spool = SERVICE_SPOOL if for_service else f"{path.stem}.spool.db"
    lines = ["version = 1", f"server = {_quoted(server.url)}", f"token = {_quoted(token)}", f"spool = {_quoted(spool)}"]
    if server.authority:
        _write(_authority_path(path), server.authority, for_service)
        lines.append(f"ca = {_quoted(_authority_path(path).name)}")
    for receiver in receivers:
        lines += [
            "",
            "[[receiver]]",
            *(f"{key} = {_quoted(getattr(receiver, key))}" for key in ("id", "kind", "adapter")),
        ]
    _write(path, "\n".join(lines) + "\n", for_service)


def _authority_path(config: Path) -> Path:
    return config.with_name(f"{config.stem}.ca.pem")


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)  # a JSON string is a TOML string


def _write(path: Path, text: str, for_service: bool) -> None:
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")  # mode 600 from the start
    with os.fdopen(handle, "w", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())  # a node is switched off by pulling its plug
    if for_service:
        try:
            shutil.chown(draft, user=SERVICE_USER)
        except (LookupError, PermissionError):
            print(f"The service cannot read this yet. Make its user, then run: sudo chown {SERVICE_USER} {path}")
    if path.exists():
        path.replace(path.with_name(f"{path.name}.bak"))
    Path(draft).replace(path)

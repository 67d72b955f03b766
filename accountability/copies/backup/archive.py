"""The backup file: a zip of a manifest, a copy of the database, and the home's keys and policy packs."""

import errno
import hashlib
import json
import os
import re
import shutil
import zlib
from collections.abc import Mapping
from datetime import datetime
from importlib.metadata import version
from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from pydantic import AwareDatetime, BaseModel, ValidationError

from accountability.copies.backup.errors import BackupError
from accountability.server.lan import authority
from accountability.storage import home
from accountability.storage.flushing import flush_to_disk

FORMAT = 1
MANIFEST = "parboard-backup.json"
MOST_MANIFEST_BYTES = 2**20
POSTGRES_DUMP = "postgres.dump"
POLICIES = "policies"
HOME_FILES = (home.MARKER, home.SECRET_KEY, authority.KEY, authority.CERTIFICATE)
# Whatever damage makes of a zip's headers: a strange method, a password, a name that is not text, a bad offset.
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError, RuntimeError, ValueError, OSError)


class Manifest(BaseModel):
    format: int
    release: str
    made_at: AwareDatetime
    sha256: dict[str, str]


def home_files(folder: Path) -> dict[str, Path]:
    """Everything in a home that matters, but for its database."""
    paths = [*(folder / name for name in HOME_FILES), *sorted((folder / POLICIES).glob("*"))]
    return {path.relative_to(folder).as_posix(): path for path in paths if path.is_file() and path.name[0] != "."}


def write_archive(path: Path, files: Mapping[str, Path], made_at: datetime) -> None:
    digests = {}
    with open(path, "wb", opener=_private) as file:
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for name, source in files.items():
                digest = hashlib.sha256()
                with source.open("rb") as reader, archive.open(name, "w", force_zip64=True) as writer:
                    while chunk := reader.read(2**20):
                        digest.update(chunk)
                        writer.write(chunk)
                digests[name] = digest.hexdigest()
            manifest = Manifest(format=FORMAT, release=version("parboard"), made_at=made_at, sha256=digests)
            with archive.open(MANIFEST, "w") as writer:
                writer.write(manifest.model_dump_json(indent=2).encode())
        flush_to_disk(file)


def unpack_archive(path: Path, folder: Path) -> Manifest:
    """Checks every file against the manifest as it writes them into `folder`."""
    with path.open("rb") as file:
        try:
            with ZipFile(file) as archive:
                manifest = _read_manifest(archive, path)
                needed = sum(archive.getinfo(name).file_size for name in manifest.sha256)
                if needed > shutil.disk_usage(folder).free:
                    raise BackupError(f"{path} needs {needed / 1e6:.0f} MB, and this disk has less free")
                for name, digest in manifest.sha256.items():
                    if _unpack(archive, name, folder / name) != digest:
                        raise BackupError(f"{path} is damaged: {name} is not as it was when the backup was made")
        except _DAMAGE as error:
            if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
                raise  # the disk's fault, not the file's
            raise BackupError(f"{path} is damaged, cut short or not a Parboard backup ({error})") from None
    return manifest


def _read_manifest(archive: ZipFile, path: Path) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise BackupError(f"{path} is not a Parboard backup: it holds no {MANIFEST}")
    with archive.open(MANIFEST) as reader:
        fields = json.loads(reader.read(MOST_MANIFEST_BYTES))
    newer = BackupError(f"{path} was made by a newer Parboard; upgrade to restore it")
    if isinstance(fields, dict) and isinstance(fields.get("format"), int) and fields["format"] > FORMAT:
        raise newer
    try:
        manifest = Manifest.model_validate(fields)
    except ValidationError:
        raise BackupError(f"{path} is damaged: its {MANIFEST} is not complete") from None
    if _numbers(manifest.release) > _numbers(version("parboard")):
        raise newer
    if strange := [name for name in manifest.sha256 if not belongs(name)]:
        raise BackupError(f"{path} holds {strange[0]!r}, which is no part of a home")
    if (home.DATABASE in manifest.sha256) == (POSTGRES_DUMP in manifest.sha256):
        raise BackupError(f"{path} is damaged: it should hold one database")
    return manifest


def belongs(name: str) -> bool:
    path = PurePosixPath(name)
    # A backslash or a colon would leave the folder on Windows.
    is_pack = name == f"{POLICIES}/{path.name}" and path.name != ".." and not (os.name == "nt" and {*"\\:"} & {*name})
    return is_pack or name in (*HOME_FILES, home.DATABASE, POSTGRES_DUMP)


def _unpack(archive: ZipFile, name: str, target: Path) -> str:
    target.parent.mkdir(exist_ok=True)
    with archive.open(name) as reader, open(target, "w+b", opener=_private) as writer:
        shutil.copyfileobj(reader, writer)
        flush_to_disk(writer)
        writer.seek(0)
        return hashlib.file_digest(writer, "sha256").hexdigest()


def _numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)[:3]]


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)

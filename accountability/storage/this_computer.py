"""What was chosen for this computer alone. It is in no backup, and no standby copies it."""

from datetime import datetime
from typing import Any

from filelock import FileLock
from pydantic import BaseModel, ValidationError

from accountability.errors import HomeError
from accountability.storage.home import home_dir, write_private

FILE = "this-computer.json"
FORMAT = 1


class Choices(BaseModel):
    format: int = FORMAT
    lan_port: int | None = None  # on which an administrator has let tablets join
    lan_address: str = ""  # which of its addresses to give them, if a person has chosen
    follows: str = ""  # the server's address
    token: str = ""  # with which it follows
    code: str = ""  # the spent code that gave it that token
    authority: str = ""  # the certificate that vouches for that server, if no public one does
    copy_to: str = ""  # the folder of the running copy
    backed_up_at: datetime | None = None  # when a backup was last downloaded
    restoring: datetime | None = None  # when the backup was made, until its incidents have been told of their gap


def read() -> Choices:
    path = home_dir() / FILE
    try:
        choices = Choices.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        return Choices()
    except ValidationError:
        raise HomeError(f"{path} is damaged. Delete it, and set up any standby, USB copy and tablets again") from None
    if choices.format > FORMAT:
        raise HomeError(f"{path} was written by a newer Parboard; upgrade to open it")
    return choices


def change(**fields: Any) -> None:
    with FileLock(home_dir() / "this-computer.lock"):
        write_private(home_dir() / FILE, read().model_copy(update=fields).model_dump_json(indent=2).encode())

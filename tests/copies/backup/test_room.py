import shutil

import pytest

from accountability.copies.backup.backup_cli import SPARE_BYTES, back_up
from accountability.copies.backup.errors import BackupError
from tests.copies.backup.test_archive import home  # noqa: F401


def test_a_backup_leaves_the_servers_disk_room_for_taps(home, monkeypatch):  # noqa: F811
    before, usage = set(home.iterdir()), shutil.disk_usage(home)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage._replace(free=SPARE_BYTES + 1000))
    with pytest.raises(BackupError, match=r"needs 64 MB.*another disk"):
        back_up(str(home))
    assert set(home.iterdir()) == before
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage._replace(free=2 * SPARE_BYTES))
    assert back_up(str(home)).exists()

import pytest
from django.utils import timezone


@pytest.fixture
def packs(tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path))
    (tmp_path / "policies").mkdir()
    return tmp_path / "policies"


@pytest.fixture
def chief(client_as, packs, settings, monkeypatch):
    monkeypatch.delenv("PARBOARD_TIME_ZONE", raising=False)
    settings.TIME_ZONE = "UTC"
    yield client_as("administrator")
    timezone.get_default_timezone.cache_clear()

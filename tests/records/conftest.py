import csv
import io
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from accountability.access.roles import Role
from accountability.records.record import read_record
from accountability.storage.home import DATABASE
from accountability.storage.journal.models import Incident
from tests.records.story import house_fire


@pytest.fixture
def fire(db):
    return house_fire()


@pytest.fixture
def released(db, tmp_path):
    """The closed incident of release 0.1.0's home, line for line."""
    with ZipFile(Path(__file__).parents[1] / "releases/0.1.0/home.zip") as home:
        stored = home.extract(DATABASE, tmp_path)
    with closing(sqlite3.connect(stored)) as database:
        database.row_factory = sqlite3.Row
        row = dict(database.execute("SELECT * FROM journal_incident WHERE closed").fetchone())
        times = {key: datetime.fromisoformat(row[key]).replace(tzinfo=UTC) for key in ("opened_at", "closed_at")}
        incident = Incident.objects.create(**row | times | {"id": None})
        for line in database.execute("SELECT seq, text, hash FROM journal_line WHERE incident_id = ?", [row["id"]]):
            incident.lines.create(**line)
    return incident


@pytest.fixture
def record(fire):
    return read_record(fire)


@pytest.fixture
def get(client_as):
    """`get(incident, "ics-211.pdf")`, as a viewer."""
    client = client_as(Role.VIEWER)
    return lambda incident, path="", **query: client.get(f"/records/{incident.id}/{path}", query)


@pytest.fixture
def rows_of(get):
    def read(incident, path):
        content = get(incident, path).content
        assert content.startswith(b"\xef\xbb\xbf")
        return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))

    return read


@pytest.fixture
def pages_of(get):
    """The text of each page of a PDF, on one line."""

    def read(incident, path, **query):
        response = get(incident, path, **query)
        assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
        return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(response.content)).pages]

    return read

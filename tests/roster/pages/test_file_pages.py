import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accountability.roster.models import Meaning, Member, Upload
from accountability.roster.reading.limits import MOST_BYTES
from tests.support.rosters import CLEAN, load, member


@pytest.fixture
def admin(client_as):
    return client_as("administrator")


def upload(client, data):
    return client.post("/roster/import", {"file": SimpleUploadedFile("<b>roster.csv", data)})


def import_button(page):
    found = re.search(r'name="import" value="(\w+)"', page.text)
    return found and {"import": found[1]}


def test_unknown_columns_and_ranks_are_asked_about_once(admin):
    data = CLEAN.replace("ID,", "Kennung,").replace("Engineer", "Sgt").encode()
    url = upload(admin, data).url
    assert not import_button(admin.get(url))
    answers = {"column:kennung": "id"}
    assert 'name="rank:sgt"' in admin.post(url, answers).text
    answers["rank:sgt"] = "driver"
    button = import_button(admin.post(url, answers))
    assert not Member.objects.exists()
    assert admin.post(url, answers | button).url == "/roster/"
    assert member("0012").role == "driver"
    assert not Upload.objects.exists()
    assert admin.post(url, answers | button).url == "/roster/import"
    assert "already matches" in admin.get(upload(admin, data).url).text
    admin.post(f"/roster/meanings/{Meaning.objects.get(text='sgt').pk}/forget")
    assert 'name="rank:sgt"' in admin.get(upload(admin, data).url).text


def test_companies_in_doubt_are_asked_about_and_only_a_spelling_is_remembered(admin):
    data = b"id,name,unit\n1,Ann Li,Ba\n2,Bo Roy,E1\n2,Bo Roy,L2\n"
    url = upload(admin, data).url
    assert {"company:ba", "rides:2"} <= set(re.findall(r'name="(.*?)"', admin.get(url).text))
    answers = {"company:ba": "Battalion 3", "rides:2": "L2"}
    admin.post(url, answers | import_button(admin.post(url, answers)))
    assert [member(number).company.unit for number in "12"] == ["BC3", "L2"]
    again = admin.get(upload(admin, data).url).text
    assert ("company:ba" in again, "rides:2" in again) == (False, True)


def test_a_choice_made_after_the_preview_is_previewed_before_it_is_applied(admin):
    load(CLEAN)
    url = upload(admin, b"id,name\n1,Ann Li\n").url
    page = admin.post(url, import_button(admin.get(url)) | {"missing": "remove"})
    assert "Look it over again" in page.text
    assert "6 to remove" in page.text
    assert Member.objects.count() == 6


@pytest.mark.parametrize(
    ("data", "said"), [(b"%PDF-1.7", "is a PDF"), (CLEAN.replace("0022", "0021").encode(), "Row 6")]
)
def test_a_refused_file_shows_why_and_cannot_be_forced_in(admin, data, said):
    assert said in admin.post(upload(admin, data).url, {"import": "x", "encoding": "rot13", "header_row": "²"}).text
    assert not Member.objects.exists()


def test_no_file_or_too_large_a_file_is_refused_at_once(admin):
    assert "Choose a file" in admin.post("/roster/import").text
    assert "limit is 10 MB" in upload(admin, b"x" * (MOST_BYTES + 1)).text
    assert not Upload.objects.exists()


def test_the_sample_says_that_it_is_invented_and_imports(admin):
    sample = admin.get("/roster/sample.csv").content
    assert b"invented" in sample
    assert load(sample).summary() == "21 added."


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_is_a_download_that_imports_again(admin, kind):
    load(CLEAN)
    download = admin.get(f"/roster/export.{kind}")
    assert download["Content-Disposition"].startswith("attachment")
    assert load(download.content, missing="remove").steps == []

import json
import shutil
import subprocess
import sys

import pytest

from accountability.cli import main
from tests.support.rosters import CLEAN, MEMBERS


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "roster.csv").write_text(CLEAN, encoding="utf-8")
    return path


def test_check_stores_nothing_and_never_starts_django(file, tmp_path, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(tmp_path / "home"))
    program = "import sys; from accountability.cli import main; main(); assert 'django' not in sys.modules"
    done = subprocess.run([sys.executable, "-c", program, "roster", "check", file], capture_output=True, check=True)
    assert json.loads(done.stdout) == {"members": MEMBERS, "skipped": []}
    assert not (tmp_path / "home").exists()


def test_a_refusal_says_which_option_would_mend_it(file, capsys):
    file.write_text(CLEAN.replace("Engineer", "Sgt").replace("ID,", "Kennung,"), encoding="utf-8")
    check = ["roster", "check", str(file)]
    assert main(check) == 1
    assert "--column" in capsys.readouterr().err
    assert main([*check, "--column", "1=id"]) == 1
    assert "--rank" in capsys.readouterr().err
    assert main([*check, "--column", "kennung=id", "--rank", "SGT.=driver"]) == 0
    assert json.loads(capsys.readouterr().out)["members"] == MEMBERS


@pytest.mark.parametrize(
    ("args", "said"),
    [
        (["check", "absent.csv"], "absent.csv"),
        (["check", "-", "--rank", "Sgt=boss"], "one of"),
        (["export", "a.pdf"], ".xlsx"),
    ],
)
def test_a_mistake_gets_a_plain_message(args, said, capsys):
    assert main(["roster", *args]) == 1
    assert said in capsys.readouterr().err


@pytest.mark.parametrize("row", ['1,"Ann\x1b]0;x\x07\x9b2J\n2,Bo,FF,E1\n', "1,Ann Li,\x1b]0;x\x07\x9b2J\u202e,E1\n"])
def test_no_control_code_in_a_file_reaches_the_terminal(file, row, capsys):
    file.write_text("id,name,rank,unit\n" + row, encoding="utf-8")
    assert main(["roster", "check", str(file)]) == 1
    assert "2J" in (said := capsys.readouterr().err)
    assert said.replace("\n", "").isprintable()


def test_a_roster_is_previewed_imported_and_exported(file, tmp_path, home_template, monkeypatch):
    monkeypatch.setenv("PARBOARD_HOME", str(shutil.copytree(home_template[0], tmp_path / "home")))

    def roster(*args):
        command = [sys.executable, "-m", "accountability", "roster", *args]
        return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout

    assert "Nothing was stored" in roster("import", file, "--dry-run")
    assert roster("import", file).endswith("9 added.\n")
    assert "0012,Tomás Peña,Engineer,driver,E1" in roster("export")
    file.write_text("id,name,rank\n7,Ann Li,Sgt\n", encoding="utf-8")
    roster("import", file, "--rank", "Sgt=driver")
    assert json.loads(roster("check", file))["members"][0]["role"] == "driver"  # as the next import would read it

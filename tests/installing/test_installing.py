"""What needs no package index. scripts/bundling/try makes real bundles and runs the demo from one."""

import ast
import json
import os
import runpy
import shutil
import socket
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.server import ROOT

BUNDLING = ROOT / "scripts/bundling"


@pytest.fixture
def pins(monkeypatch):
    monkeypatch.syspath_prepend(BUNDLING)
    make = runpy.run_path(BUNDLING / "make.py")
    return lambda file, platform: set(make["pins_for"](ROOT / file, make["TARGETS"][platform], "3.11"))


def names(pins):
    return {pin.partition("==")[0] for pin in pins}


def test_a_bundle_has_the_libraries_of_the_machine_that_it_is_for(pins):
    windows, linux = (names(pins("requirements.txt", platform)) for platform in ("win-amd64", "linux-aarch64"))
    assert "winrt-runtime" in windows - linux
    assert "dbus-fast" in linux - windows


def test_a_nodes_pins_are_the_servers_and_cover_all_that_it_imports_but_no_django(pins):
    node = pins("requirements-node.txt", "linux-aarch64")
    assert node < pins("requirements.txt", "linux-aarch64")
    assert names(node).isdisjoint({"django", "fpdf2", "uharfbuzz"})
    imported = set()
    for path in (ROOT / "scanners").rglob("*.py"):
        for found in ast.walk(ast.parse(path.read_text())):
            if isinstance(found, ast.Import | ast.ImportFrom):
                imported.add((getattr(found, "module", "") or found.names[0].name).partition(".")[0])
    known = packages_distributions()
    assert {canonicalize_name(known[name][0]) for name in imported - {"scanners", *sys.stdlib_module_names}} <= names(
        node
    )


def test_every_dependency_is_pinned(pins):
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pinned = {pin.partition("==")[0]: pin.partition("==")[2] for pin in pins("requirements.txt", "linux-x86_64")}
    assert all(pinned[each.name] in each.specifier for each in map(Requirement, wanted))


def test_a_bundle_for_another_machine_says_so_and_installs_nothing(tmp_path):
    shutil.copy(BUNDLING / "install.py", tmp_path)
    (tmp_path / "bundle.json").write_text(json.dumps({"platform": "win-amd64", "python": "3.12", "node": False}))
    done = subprocess.run([sys.executable, tmp_path / "install.py", tmp_path / "to"], capture_output=True, text=True)
    assert "is for Python 3.12 on win-amd64" in done.stderr
    assert not (tmp_path / "to").exists()


def test_the_first_run_with_no_network_says_so(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    (tmp_path / "requirements.txt").touch()
    (python := tmp_path / ".venv/bin/python").parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')  # making a real one takes seconds
    python.chmod(0o755)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        env = {"PATH": os.environ["PATH"], "PIP_CONFIG_FILE": os.devnull, "PIP_DRY_RUN": "1"}
        env["PIP_INDEX_URL"] = f"http://127.0.0.1:{deaf.getsockname()[1]}/"
        done = subprocess.run([tmp_path / "scripts/run"], env=env, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert "there seems to be no internet" in done.stderr
    assert "ERROR" not in done.stderr

"""WebKit, the engine of every browser on an iPad, driven by Selenium on a display of its own."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


def find_minibrowser():
    return next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser"), None)


@pytest.fixture
def display():
    if not shutil.which("Xvfb"):
        pytest.skip("Xvfb is not installed")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1024x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@pytest.fixture
def webkit(display, tmp_path):
    from selenium import webdriver

    if not (shutil.which("WebKitWebDriver") and find_minibrowser()):
        pytest.skip("WebKitGTK's driver is not installed")
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(find_minibrowser())
    options.add_argument("--automation")
    inherited = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    # With no GPU, compositing only costs time.
    env = inherited | {"DISPLAY": display, "HOME": str(tmp_path), "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    driver = webdriver.WebKitGTK(options, webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=env))
    yield driver
    driver.quit()

"""Install or upgrade Parboard from the bundle that this file is in. It uses no network."""

import argparse
import json
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

BUNDLE = Path(__file__).resolve().parent


def this_platform() -> str:
    if sys.platform == "darwin":  # one Python may be built for both processors
        return f"macos-{os.uname().machine}"
    # A 32-bit Raspberry Pi OS runs on a 64-bit kernel, and goes by its name.
    return sysconfig.get_platform() + ("" if sys.maxsize > 2**32 else " (32-bit)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="such as /opt/parboard; the department's data is not kept there")
    folder = parser.parse_args().folder.absolute()
    made_for = json.loads((BUNDLE / "bundle.json").read_text())
    python, platform = sysconfig.get_python_version(), this_platform()
    if (python, platform) != (made_for["python"], made_for["platform"]):
        sys.exit(
            f"This bundle is for Python {made_for['python']} on {made_for['platform']}, but this is Python {python} on "
            f"{platform}. Run it with that Python, or make another bundle with --for and --python."
        )
    try:
        if folder.exists() and any(folder.iterdir()) and not (folder / "pyvenv.cfg").exists():
            sys.exit(f"{folder} holds other files: name a new folder, or the one that Parboard was installed in.")
        venv.create(folder, symlinks=os.name != "nt")
    except OSError as error:
        sys.exit(f"Cannot install in {folder}: {error.strerror}.")
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    wheels = sorted((BUNDLE / "wheels").glob("*.whl"))
    pip = next(wheel for wheel in wheels if wheel.name.startswith("pip-")) / "pip"
    options = ["--quiet", "--no-index", "--no-deps", "--force-reinstall", "--disable-pip-version-check"]
    others = [wheel for wheel in wheels if wheel != pip.parent]
    if subprocess.run([programs / "python", pip, "--isolated", "install", *options, *others]).returncode:
        sys.exit("The install failed. If a wheel above is damaged, copy the bundle again.")
    if made_for["node"] and not any(folder.glob("lib/*/site-packages/django")):
        (programs / "parboard").unlink()  # it could not run
    print(f"Installed. Next: {programs / 'parboard'}{'-scanner pair --help' if made_for['node'] else ' demo'}")


if __name__ == "__main__":
    main()

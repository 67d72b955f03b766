"""Make a folder from which a laptop or a node installs Parboard with no network."""

import argparse
import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from install import this_platform
from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[2]
PYTHONS = ("3.11", "3.12", "3.13", "3.14")


class Target(NamedTuple):
    system: str  # as sys.platform has it
    machine: str
    wheel_tags: list[str]


def _linux(machine: str) -> Target:
    """Debian 12 and Raspberry Pi OS Bookworm have glibc 2.36."""
    tags = [f"manylinux_2_{glibc}" for glibc in range(36, 16, -1)] + ["manylinux2014"]
    return Target("linux", machine, [f"{tag}_{machine}" for tag in tags])


TARGETS = {
    "linux-x86_64": _linux("x86_64"),
    "linux-aarch64": _linux("aarch64"),
    "win-amd64": Target("win32", "AMD64", ["win_amd64"]),
    "macos-arm64": Target("darwin", "arm64", ["macosx_15_0_arm64"]),
}


def pins_for(requirements: Path, target: Target, python: str) -> list[str]:
    """pip would judge each pin's marker by the machine that downloads, not by the one that installs."""
    environment = {
        "sys_platform": target.system,
        "platform_system": {"linux": "Linux", "win32": "Windows", "darwin": "Darwin"}[target.system],
        "os_name": "nt" if target.system == "win32" else "posix",
        "platform_machine": target.machine,
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    pins = [Requirement(line) for line in requirements.read_text().splitlines() if line and not line.startswith("#")]
    return [f"{pin.name}{pin.specifier}" for pin in pins if not pin.marker or pin.marker.evaluate(environment)]


def make(folder: Path, platform: str, python: str, node: bool) -> None:
    target, wheels = TARGETS[platform], folder / "wheels"
    pins = pins_for(ROOT / ("requirements-node.txt" if node else "requirements.txt"), target, python)
    only_wheels = ["--only-binary=:all:", f"--python-version={python}", *(f"--platform={t}" for t in target.wheel_tags)]
    # pip comes too, because Debian's Python has none without a package that needs the network.
    _pip("download", "--no-deps", f"--dest={wheels}", *only_wheels, "pip", *pins)
    _pip("wheel", "--no-deps", f"--wheel-dir={wheels}", str(ROOT))
    (folder / "bundle.json").write_text(json.dumps({"format": 1, "platform": platform, "python": python, "node": node}))
    shutil.copy(Path(__file__).with_name("install.py"), folder)
    shutil.copy(ROOT / "LICENSE", folder)
    for name in ("deploy", "docs"):
        shutil.copytree(ROOT / name, folder / name)


def _pip(*words: str) -> None:
    if subprocess.run([sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *words]).returncode:
        sys.exit("No bundle was made. Making one needs the internet, and a wheel of every library for that machine.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bundle", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="to create (default: one under dist/)")
    parser.add_argument("--node", action="store_true", help="only what a node needs: no Django or PDF libraries")
    parser.add_argument(
        "--for", dest="platform", choices=TARGETS, default=this_platform(), help="default: this machine"
    )
    parser.add_argument("--python", choices=PYTHONS, default=sysconfig.get_python_version(), help="default: this one")
    options = parser.parse_args()
    if options.platform not in TARGETS or options.python not in PYTHONS:
        parser.error(f"not every library has a wheel for Python {options.python} on {options.platform}")
    if options.node and TARGETS[options.platform].system != "linux":
        parser.error("a node needs Linux: add --for linux-aarch64 for a Raspberry Pi")
    name = f"parboard{'-node' * options.node}-{options.platform}-python{options.python}"
    folder = options.folder or ROOT / "dist" / name
    if folder.exists() and not (folder / "bundle.json").exists():
        parser.error(f"{folder} exists and is not a bundle: name a new folder")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder.parent) as scratch:  # so that half a bundle is never taken to a station
        make(draft := Path(scratch) / name, options.platform, options.python, options.node)
        if folder.exists():
            folder.rename(Path(scratch) / "earlier")
        draft.rename(folder)
    print(f"Copy {folder} to that machine, and there run: python install.py FOLDER_TO_INSTALL_IN")


if __name__ == "__main__":
    main()

"""Finds policy packs: those that ship with Parboard, and a department's own in a folder."""

import re
from pathlib import Path

from policies.errors import PolicyError, nearest
from policies.reader import pack_name, read_policy, read_text
from policies.schema import Policy

__all__ = [
    "DEFAULT", "SHIPPED", "PolicyError", "find_pack", "find_packs", "list_policies", "load_policy", "strays", "survey",
]  # fmt: skip

SHIPPED = Path(__file__).parent
DEFAULT = "general"
EDITORS_COPY = re.compile(r"(~|\.(bak|old|orig|swp|tmp))$", re.IGNORECASE)


def find_packs(folder: Path | None = None) -> dict[str, Path]:
    """Each pack's file by name, the default first. A department's pack replaces a shipped one of the same name."""
    packs = _packs_in(SHIPPED) | (_packs_in(folder) if folder else {})
    return dict(sorted(packs.items(), key=lambda pack: (pack[0] != DEFAULT, pack[0])))


def find_pack(name: str, folder: Path | None = None) -> Path:
    # Looked up among the files that exist, so that a name can never be a path.
    packs = find_packs(folder)
    if path := packs.get(name.strip().lower()):
        return path
    for stray, error in strays(folder).items():
        if _meant_name(Path(stray)) == name.strip().lower():
            raise error
    raise PolicyError(f"No policy is named {name[:80]!r}. {nearest(name, packs)}")


def load_policy(name: str, folder: Path | None = None) -> Policy:
    return read_policy(find_pack(name, folder))


def survey(folder: Path | None = None) -> tuple[list[Policy], dict[str, PolicyError]]:
    """The packs that load, and what is wrong with each of the others."""
    sound, broken = [], {}
    for name, path in find_packs(folder).items():
        try:
            sound.append(read_policy(path))
        except PolicyError as error:
            broken[name] = error
    return sound, broken | strays(folder)


def strays(folder: Path | None) -> dict[str, PolicyError]:
    """Files that were meant as packs and are not read, by their names. Notepad adds ".txt" and Windows hides it."""
    found = {}
    packs = _packs_in(folder) if folder else {}
    for path in sorted(folder.glob("*")) if folder else ():
        if path in packs.values() or _is_hidden(path) or EDITORS_COPY.search(path.name) or not path.is_file():
            continue
        if path.suffix.lower() == ".toml":
            why = f"is not read, since {packs[pack_name(path)].name} has the same name. Rename one of them."
        elif ".toml." in path.name.lower() or _has_orders(path):
            why = f"is not read, since its name does not end in .toml. Rename it to {_meant_name(path)}.toml."
        else:
            continue
        found[path.name] = PolicyError(f"{path}: {why}")
    return found


def list_policies(folder: Path | None = None) -> list[Policy]:
    """The packs that load. One mistaken file must not keep a commander from opening an incident."""
    return survey(folder)[0]


def _packs_in(folder: Path) -> dict[str, Path]:
    files = sorted(folder.glob("*.[tT][oO][mM][lL]"))
    return {pack_name(path): path for path in files if not _is_hidden(path)}


def _is_hidden(path: Path) -> bool:
    """Editors and copies from a Mac leave hidden files beside the real one."""
    return path.name.startswith((".", "~"))


def _meant_name(path: Path) -> str:
    return pack_name(path).partition(".toml")[0]


def _has_orders(path: Path) -> bool:
    try:
        return bool(re.search(r"^\s*\[+orders\.", read_text(path), re.MULTILINE))
    except PolicyError:
        return False

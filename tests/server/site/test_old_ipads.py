"""iPadOS 15.0 is the oldest system that Parboard promises to run on, for every page."""

import re

from tests.support.server import ROOT

# Safari 15.0 drops a whole rule or script for one of these, or throws when it comes to it.
TOO_NEW = {
    ".css": r":has\(|color-mix|\d[dsl]v[hw]|@layer|subgrid|light-dark\(|^\s*&",
    ".js": (
        r"\(\?<[=!]|\bstatic \{|\.inert\b|AbortSignal\.|structuredClone"
        r"|(?:Object|Map)\.groupBy|BroadcastChannel|requestIdleCallback"
        r"|\.(?:at|findLast|findLastIndex|toSorted|toReversed|toSpliced|hasOwn|withResolvers|fromAsync"
        r"|requestSubmit|showModal|showPicker|checkVisibility|randomUUID)\("
    ),
}


def test_no_script_or_style_uses_what_safari_15_lacks():
    files = [path for path in ROOT.glob("accountability/**/static/**/*.*") if path.suffix in TOO_NEW]
    assert {"walk.js", "enrol.js", "replay.js", "record.css", "check-in.js"} <= {path.name for path in files}
    found = {path.name: re.findall(TOO_NEW[path.suffix], path.read_text(), re.MULTILINE) for path in files}
    assert {name: uses for name, uses in found.items() if uses} == {}

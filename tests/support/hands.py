"""An officer's hands on the board: controls are found by the words on them.

The head shows news at once, but the panes wait for the finger to lift. So a wait on the head says nothing of a pane:
call `catch_up` before reading a pane, or the server, with anything that does not retry.
"""

import re

from tests.support.server import until

# Whether the panes show every tap and all the news, and `target` would take a touch as it was meant. Taps that cannot
# be sent at present are waited for only if `every`. This also skips the moment in which a new control takes no touch.
IS_READY = """async (target, every) => {
  const runs = (file) => document.querySelector(`script[src$="/board/${file}"]`);
  const load = (file) => import(`${location.origin}/static/board/${file}`);
  if (runs("main.js")) {
    const { state, onStandby } = await load("state.js");
    const { outbox, unsent, isHeld } = await load("live/outbox.js");
    const mustWait = outbox.stuck || onStandby() || unsent().some(isHeld);
    if (unsent().length && (every || !mustWait)) return false;
    if (!state.board || state.board !== state.latest) return false;
    if (!mustWait && state.board.doubted) return false;
    (await load("lib/double-tap.js")).lastTouch.atMs = -Infinity;
  }
  if ((runs("main.js") || runs("check-in.js")) && (await load("lib/steady.js")).justMoved(target)) return false;
  for (const each of document.getAnimations()) if (each.animationName === "settle") each.finish();
  return target.isConnected;
}"""


def ready(target):
    """`target`, once the board has dealt with the last touch."""
    until(lambda: target.evaluate(IS_READY, False), "the board to be ready for a touch")
    return target


def catch_up(page):
    """Waits until every tap has its answer, and the panes show all that the head does."""
    until(lambda: page.locator("body").evaluate(IS_READY, True), "the board to show every tap")


def click(target):
    ready(target).click()


def touch(target):
    ready(target).tap()


def control(scope, name):
    """The button whose name is `name`, or begins with it and goes on with a note."""
    return scope.get_by_role("button", name=re.compile(rf"^{re.escape(name)}( |$)".replace("/", r"\/")))


def sheet(page):
    return page.get_by_role("dialog")


def button(page, name):
    """On the sheet if one is open, and otherwise on the board."""
    # One locator for both, so that a sheet that opens or closes meanwhile changes the choice.
    board = page.locator("body:not(:has([role=dialog]))" + (" #bar" if name in ("Mayday", "Evacuation", "Add") else ""))
    return control(sheet(page).or_(board), name).first


def tap(page, *names):
    for name in names:
        click(button(page, name))


def choose(page, *labels):
    for label in labels:
        click(sheet(page).get_by_label(label, exact=True).first)


def finish(page, *names):
    """Taps, and waits for the sheet to close, and for its command to be stored and drawn."""
    tap(page, *names)
    sheet(page).wait_for(state="detached")
    catch_up(page)


def cut_link(page):
    """No tap reaches the server until the function that this returns is called. The socket is left alone."""
    page.route("**/commands", lambda route: route.abort())
    return lambda: page.unroute("**/commands")


def passport(page, unit):
    return page.locator("#companies").get_by_role("article", name=unit, exact=True)


def chip(page, crew, at=None):
    """A crew on the worksheet. `at` is its lane, or "Tray", where it has several chips."""
    within = "main" if at is None else "#tray" if at == "Tray" else f'.lane[aria-label="{at}"]'
    return page.locator(f'{within} .chip[data-crew="{crew}"]').first


def lane(page, division, zone):
    return page.locator(f'.zone-{zone} [data-lane="{division}"]')


def move(page, crews, division, zone, *then):
    """Touches the chips, the lane, and then any of the buttons that follow a move."""
    for crew in crews.split(", "):
        click(chip(page, crew))
    click(lane(page, division, zone))
    tap(page, *then)


def flag(page, name, kind="Unaccounted"):
    return page.get_by_role("article", name=f"{kind}: {name}")


def open_company(page, unit):
    """From the roll, or else from the lanes."""
    if ready(page.locator("#board")).get_attribute("data-tab") == "lanes":
        click(chip(page, unit))
        click(control(page, "Company…"))
    else:
        click(passport(page, unit).first.locator(".crew"))


def open_member(page, unit, name):
    open_company(page, unit)
    tap(page, f"{unit} {name}")

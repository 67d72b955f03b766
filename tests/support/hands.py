"""An officer's hands on the board: controls are found by the words on them."""

import re

SKIP_SETTLING = "() => document.getAnimations().forEach((each) => each.animationName === 'settle' && each.finish())"


def click(target):
    """Clicks without waiting out the moment in which a new control takes no touch."""
    target.evaluate(SKIP_SETTLING)
    target.click()


def control(scope, name):
    """The button whose name is `name`, or begins with it and goes on with a note."""
    return scope.get_by_role("button", name=re.compile(rf"^{re.escape(name)}( |$)".replace("/", r"\/")))


def sheet(page):
    return page.get_by_role("dialog")


def tap(page, *names):
    """Taps each in turn: on the sheet if one is open, and otherwise on the board."""
    for name in names:
        if sheet(page).count():
            click(control(sheet(page), name).first)
        else:
            click(control(page.locator("#bar") if name == "Mayday" else page, name).first)


def choose(page, *labels):
    for label in labels:
        click(sheet(page).get_by_label(label, exact=True).first)


def finish(page, *names):
    """Taps, and waits for the sheet to close, and for its command to be stored."""
    tap(page, *names)
    sheet(page).wait_for(state="detached")
    page.locator("#strip .pending").wait_for(state="detached")


def cut_link(page):
    """No tap reaches the server until the function that this returns is called. The socket is left alone."""
    page.route("**/commands", lambda route: route.abort())
    return lambda: page.unroute("**/commands")


def passport(page, unit):
    return page.locator("#companies").get_by_role("article", name=unit, exact=True)


def flag(page, name, kind="Unaccounted"):
    return page.get_by_role("article", name=f"{kind}: {name}")


def open_company(page, unit):
    click(passport(page, unit).first.locator(".crew"))


def open_member(page, unit, name):
    open_company(page, unit)
    tap(page, f"{unit} {name}")

"""The masthead with the most links, an administrator's, and a long name."""

LINES = """(links) => links.map((link) => link.getBoundingClientRect())
  .map((box) => (box.right <= innerWidth ? Math.round(box.top) : "off the screen"))"""


def test_the_links_share_a_line_on_a_tablet_and_the_name_never_wraps(server, open_page):
    name = "Deputy Chief Marguerite Vasquez-Hale of Training and Safety"
    page = open_page(server.url, server.cli("token", "create", name, "--role", "administrator").stdout.strip())
    for width in (390, 820, 900, 1180):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.locator(".brand, .me a, .theme").evaluate_all(LINES) == [0, 0, 0], width
        assert width == 390 or len(set(page.locator(".masthead .links a").evaluate_all(LINES))) == 1, width

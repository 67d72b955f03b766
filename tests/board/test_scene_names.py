from tests.board.test_third_alarm import READABLE
from tests.support.hands import tap


def test_the_scene_tells_mutual_aid_companies_apart(stage, open_board):
    stage.third_alarm(25)
    page = open_board(stage)
    tap(page, "Scene")
    page.locator("#scene .chip").first.wait_for()
    words = page.evaluate(READABLE, "#scene")
    assert "Northfield E32" in words
    assert "Northfield E33" in words

"""What was omitted, overridden, lost or late is on the page, on paper and in CSV."""

import html
import re

import pytest

from accountability.records.record import read_record
from tests.records.story import Story

GAP = "The server was restored from a backup."


@pytest.fixture
def story(db):
    story = Story()
    story.untagged(5, "E1", {str(n): f"Member {n}" for n in range(1, 6)})
    story.do(10, "assign", unit="E1", division="Division 2", task="Search")
    return story


@pytest.fixture
def everywhere(story, get, pages_of):
    """The text of the page, and of the PAR report."""

    def read():
        page = " ".join(html.unescape(re.sub("<[^>]+>", " ", get(story.incident).text)).split())
        return page, " ".join(pages_of(story.incident, "par-report.pdf"))

    return read


def test_a_par_across_a_gap_is_nowhere_plainly_complete(story, everywhere, get, pages_of, rows_of):
    story.do(20, "par")
    story.store(story.scene.gap(GAP, 30, "Dana"))
    story.do(40, "report", unit="E1", count=5)
    story.do(50, "complete")
    for text in (*everywhere(), *(" ".join(pages_of(story.incident, name)) for name in ("par-1.pdf", "ics-214.pdf"))):
        assert GAP in text
        assert "complete, across a gap" in text.lower()
        assert not re.search(r"\b[Cc]omplete\b(?!, across a gap)", text)
    assert "complete, across a gap" in get(story.incident, "replay", t=50).text
    row = rows_of(story.incident, "pars.csv")[0]
    assert (row["state"], row["outcome"], GAP in row["caveats"]) == ("complete", "complete, across a gap", True)


def test_a_gap_before_or_after_a_par_is_no_part_of_it(story, get, pages_of):
    story.store(story.scene.gap(GAP, 15, "Dana"))
    story.do(20, "par")
    story.do(40, "report", unit="E1", count=5)
    story.do(50, "complete")
    story.store(story.scene.gap(GAP, 60, "Dana"))
    assert read_record(story.incident).pars[0].outcome == "complete"
    assert "across a gap" not in get(story.incident, "replay", t=60).text
    assert GAP in pages_of(story.incident, "ics-211.pdf")[0]


def test_a_par_completed_without_what_the_procedure_asks_says_so(db, pages_of):
    story = Story("carroll-4-1-4")
    story.untagged(5, "E1", {"1": "Ann Lee"})
    story.do(20, "order", kind="evacuation")
    story.do(30, "report", unit="E1", count=1)
    story.do(40, "complete")
    text = pages_of(story.incident, "par-1.pdf")[0]
    assert "Complete, with omissions" in text
    assert "Omitted: No position was given by E1." in text


def test_an_overridden_question_is_shown_with_who_overrode_it(story, everywhere, rows_of):
    story.do(20, "order", kind="evacuation")
    story.do(30, "assign", unit="E1", division="Roof", task="Vent")
    (doubt,) = [row["despite"] for row in rows_of(story.incident, "timeline.csv") if row["despite"]]
    assert "Roof is in the hazard zone" in doubt
    for text in everywhere():
        assert re.search(rf"overridden questions Time .{{0,200}}Roof: Vent.{{0,12}}{doubt}\)? Dana", text)


def test_benchmarks_gauges_cylinders_and_injuries_are_listed_with_their_times(story, everywhere):
    story.do(100, "benchmark", name="water_on_fire", made_at=80)
    story.do(110, "air", unit="E1", pressure_bar=200)
    story.do(120, "cylinder", member="2")
    story.do(130, "report", unit="E1", count=5, status="One injured")
    story.do(135, "report", unit="E1", count=5, status="No injuries")
    story.do(140, "transport", member="5", to="Mercy Hospital")
    story.do(150, "time_of_call", ago_s=450)
    topics = {topic: [line.at for line in lines] for topic, _, lines in read_record(story.incident).topics}
    assert topics == {"gap": [], "despite": [], "injury": [130, 140], "benchmark": [80], "air": [110, 120]}
    for text in everywhere():
        assert "23:56:20 Water on the fire, 6 min 20 s after the call" in text
        assert "Member 4 (E1), Member 5 (E1): 2901 psi" in text
        assert "23:57:00 Fresh cylinder for Member 2 (E1)" in text
        assert "23:57:20 Member 5 (E1) taken to Mercy Hospital" in text


def test_a_late_report_is_on_the_sheet_of_the_par_that_it_answered(story, pages_of):
    story.do(20, "par")
    story.do(40, "order", kind="evacuation")
    story.do(60, "report", unit="E1", count=4, made_at=30, if_par=1)
    assert [len(par.reports) for par in read_record(story.incident).pars] == [1, 0]
    assert "23:55:30 E1 4 of 5 (wrong) not given not given [known at 23:56:00]" in " ".join(
        pages_of(story.incident, "par-1.pdf")
    )


def test_a_par_of_one_building_names_it(story, rows_of):
    story.do(20, "assign", unit="E1", members=["1"], division="Division 2", task="Search", building="Barn")
    story.do(30, "order", kind="withdrawal", divisions=["Division 2"], building="Barn")
    assert read_record(story.incident).pars[0].scope == "Division 2 in Barn"
    assert [(row["division"], row["building"]) for row in rows_of(story.incident, "pars.csv")] == [
        ("Division 2", "Barn")
    ]

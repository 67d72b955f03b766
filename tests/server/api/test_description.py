import json
import re

from accountability.server.api.description import describe_api
from tests.support.server import ROOT


def test_the_published_description_is_current():
    published = json.loads((ROOT / "docs/openapi.json").read_text(encoding="utf-8"))
    assert published == json.loads(describe_api()), "run: parboard django openapi > docs/openapi.json"


def test_every_reference_in_it_leads_somewhere():
    text = describe_api()
    assert set(re.findall(r'"#/components/schemas/(\w+)"', text)) <= json.loads(text)["components"]["schemas"].keys()


def test_the_manual_lists_every_route():
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"`(?:GET|POST|PUT|DELETE) (/api/v1/[^`?]+)", manual))
    assert listed == {re.sub(r"\{\w+\}", "ID", path) for path in json.loads(describe_api())["paths"]}

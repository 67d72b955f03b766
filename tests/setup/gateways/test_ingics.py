import json

import pytest

from accountability.setup.gateways.ingics import read_ingics
from accountability.setup.gateways.post import Unreadable
from tests.setup.gateways.devices import GATEWAY, IBEACON, TAG, ingics, line


def test_a_line_gives_its_addresses_signal_tag_and_time():
    post = read_ingics(ingics(line(1700000000.25, rssi=-71), line()))
    assert post.gateway == "ac:00:00:00:00:01"
    assert [(r.address, r.rssi_dbm, r.advert.tag, r.stamp) for r in post.reports] == [
        ("c0:00:00:00:00:07", -71, TAG, 1700000000.25),
        ("c0:00:00:00:00:07", -60, TAG, None),
    ]


@pytest.mark.parametrize("kind", ["GPRP", "LRAD", "1MAD"])
def test_an_empty_advert_is_still_a_report(kind):
    (report,) = read_ingics(ingics(line(5, advert="", kind=kind))).reports
    assert (report.advert.tags, report.stamp) == ((), 5)


def test_a_scan_response_counts_only_when_it_holds_the_beacon_frame():
    post = read_ingics(ingics(line(advert="050954616737", kind="RSPR"), line(advert=IBEACON, kind="RSPR")))
    assert [report.advert.tag for report in post.reports] == [TAG]
    assert not post.rejected


def test_a_heartbeat_names_the_gateway_and_reports_nothing():
    post = read_ingics(f"$HBRP,{GATEWAY},{GATEWAY},-127,00000000".encode())
    assert (post.gateway, post.reports, post.rejected) == ("ac:00:00:00:00:01", [], [])


@pytest.mark.parametrize(
    "body",
    [
        "\n".join([line(1), line(2)]).encode(),
        ingics(line(1), "", line(2)).decode().encode("utf-8-sig"),
        (line(1) + line(2)).encode(),
        json.dumps({"data": [line(1), line(2) + "\r\n"]}).encode(),
    ],
)
def test_the_same_lines_are_read_however_they_are_wrapped(body):
    post = read_ingics(body)
    assert ([report.stamp for report in post.reports], post.rejected) == ([1, 2], [])


@pytest.mark.parametrize(
    ("bad", "why"),
    [
        (line(rssi="loud"), "rssi"),
        (line(rssi="nan"), "rssi"),
        (line(advert="0G"), "advert"),
        (line(advert=IBEACON[:-1]), "advert"),
        (line(address="C0"), "tag address"),
        (line(stamp="1e9"), "time"),
        (line(gateway="AC0000000002"), "a different one"),
        (line()[:20], "must have"),
        ("hello", "must start"),
    ],
)
def test_a_bad_line_is_named_and_the_rest_are_kept(bad, why):
    post = read_ingics(ingics(line(1), bad, line(3)))
    assert [report.stamp for report in post.reports] == [1, 3]
    (rejected,) = post.rejected
    assert rejected.index == 1
    assert why in rejected.why


@pytest.mark.parametrize("body", [b"", b"hello", b"[]", b"\xff\xfe"])
def test_a_body_with_no_line_is_refused(body):
    with pytest.raises(Unreadable, match="no Ingics line"):
        read_ingics(body)

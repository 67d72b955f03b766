import pytest

from accountability.setup.gateways.minew import read_minew
from accountability.setup.gateways.post import Unreadable
from tests.setup.gateways.devices import IBEACON, TAG, UUID, entry, minew

DECODED = {"ibeaconUuid": UUID, "ibeaconMajor": 1, "ibeaconMinor": 2}


def test_raw_and_decoded_entries_give_the_same_tag():
    post = read_minew(minew(entry(1700000000.5), entry(1700000001, rssi="-70", **DECODED)))
    assert post.gateway == "ac:00:00:00:00:01"
    assert [(r.advert.tag, r.rssi_dbm, r.stamp) for r in post.reports] == [
        (TAG, -60, 1700000000.5),
        (TAG, -70, 1700000001),
    ]


def test_raw_data_outranks_a_decoding_with_swapped_bytes():
    (report,) = read_minew(minew(entry(1, rawData=IBEACON, **DECODED | {"ibeaconMajor": 256}))).reports
    assert report.advert.tag == TAG


@pytest.mark.parametrize("timestamp", ["1970-01-01T00:01:00", "1970-01-01 00:01:00Z", "1970-01-01T01:01:00+01:00"])
def test_a_time_is_read_with_or_without_a_zone(timestamp):
    assert read_minew(minew(entry(0) | {"timestamp": timestamp})).reports[0].stamp == 60


@pytest.mark.parametrize(
    ("bad", "why"),
    [
        (7, "not a JSON object"),
        (entry(2) | {"mac": None}, "mac"),
        (entry(2, rssi=True), "rssi"),
        (entry(2, rssi=float("nan")), "rssi"),
        (entry(2, rawData=["02"]), "rawData"),
        (entry(2) | {"timestamp": "noon"}, "timestamp"),
        (entry(2, **DECODED | {"ibeaconUuid": 5}), "ibeaconUuid"),
        (entry(2, **DECODED | {"ibeaconMajor": 65536}), "ibeaconMajor"),
        (entry(2, **DECODED | {"ibeaconMinor": 1.5}), "ibeaconMinor"),
    ],
)
def test_a_bad_entry_is_named_and_the_rest_are_kept(bad, why):
    post = read_minew(minew(entry(1), bad, entry(3)))
    assert [report.stamp for report in post.reports] == [1, 3]
    (rejected,) = post.rejected
    assert rejected.index == 2
    assert why in rejected.why


@pytest.mark.parametrize("name", [b'Al"s phone', b"\xff\x01\n", b"{", b"}", b"\\"])
def test_a_passers_device_name_that_breaks_the_json_costs_no_other_entry(name):
    body = minew(entry(1), entry(2) | {"bleName": "NAME"}, entry(3)).replace(b"NAME", name)
    assert {1, 3} <= {report.stamp for report in read_minew(body).reports}


def test_a_body_cut_short_gives_its_whole_entries():
    assert [report.stamp for report in read_minew(minew(entry(1), entry(2))[:-20]).reports] == [1]


@pytest.mark.parametrize("body", [b"", b"[]", b"{}", b"[" * 100_000, minew(gateway="?")], ids=range(5))
def test_a_body_that_names_no_gateway_is_refused(body):
    with pytest.raises(Unreadable, match='type "Gateway"'):
        read_minew(body)

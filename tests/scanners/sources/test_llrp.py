"""Real llrpkit against its reader emulator."""

import asyncio

import pytest
from llrpkit.emulator import EmulatedTag, LLRPEmulator
from llrpkit.protocol import BitStr, enums, messages, params

from scanners.config import LlrpReceiver
from scanners.sources.llrp import reads_in
from tests.scanners.rig import until

HELMET, COAT = "e28000000000000000000001", "300000000000000000000002"


@pytest.fixture
def reader(background):
    tags = [EmulatedTag(bytes.fromhex(HELMET), (1,), -50), EmulatedTag(bytes.fromhex(COAT), (2,), -65)]
    reader = LLRPEmulator(tags=tags, antenna_count=2)
    background.wait(reader.start())
    yield reader
    background.wait(reader.stop())


def antenna(reader, receiver, number, **keys):
    return LlrpReceiver(id=receiver, kind="llrp", host="127.0.0.1", port=reader.port, antenna=number, **keys)


@pytest.fixture
def ear(reader, hearing):
    ear = hearing(antenna(reader, "in", 1), antenna(reader, "out", 2))
    ear.works("in", "out")
    return ear


def hears_both_again(ear):
    ear.works("in", "out")
    ear.heard = []
    until(lambda: len({heard[:2] for heard in ear.heard}) == 2)


def test_each_antenna_is_a_receiver(ear):
    hears_both_again(ear)
    assert {heard[:2] for heard in ear.heard} == {("in", f"epc:{HELMET}"), ("out", f"epc:{COAT}")}
    assert all(abs(rssi_dbm - {"in": -50, "out": -65}[receiver]) < 10 for receiver, _, rssi_dbm in ear.heard)


def test_a_prefix_keeps_the_labels_in_bystanders_clothes_on_the_node(reader, hearing):
    ear = hearing(antenna(reader, "in", 1, epc_prefix="E280"), antenna(reader, "out", 2, epc_prefix="E280"))
    until(lambda: len(ear.heard) > 20)
    assert {tag for _, tag, _ in ear.heard} == {f"epc:{HELMET}"}


def test_a_reader_that_restarts_is_connected_again(reader, ear, background):
    background.wait(reader.stop())
    ear.says("in", "cable and power")
    background.wait(reader.start())
    hears_both_again(ear)


def test_a_link_that_stays_open_but_silent_is_noticed_and_made_again(reader, ear):
    reader.drop_next(messages.GET_ROSPECS)
    ear.says("out", "gone silent")
    hears_both_again(ear)


def test_a_reader_that_stops_reading_is_started_again(reader, ear, background):
    background.call(reader._rospecs.clear)
    ear.says("in", "stopped reading")
    hears_both_again(ear)


def test_a_pulled_antenna_cable_makes_only_that_receiver_deaf(reader, ear, background):
    background.wait(reader.set_antenna_connected(2, False))
    until(lambda: len(ear.faults) > 2)
    assert set(ear.faults) == {("out", "Antenna 2 is not connected. Check its cable.")}
    background.wait(reader.set_antenna_connected(2, True))
    hears_both_again(ear)


def test_an_antenna_that_was_never_connected_is_deaf_from_the_start(reader, hearing):
    send = reader._send

    async def with_antenna_properties(message, **options):  # real readers give them; the emulator leaves them out
        if isinstance(message, messages.GET_READER_CONFIG_RESPONSE):
            message.antenna_properties = [
                params.AntennaProperties(antenna_id=n, antenna_connected=n == 1) for n in (1, 2)
            ]
        await send(message, **options)

    reader._send = with_antenna_properties
    ear = hearing(antenna(reader, "in", 1), antenna(reader, "out", 2))
    ear.works("in")
    ear.says("out", "not connected")


def test_an_antenna_that_the_reader_lacks_is_named(reader, hearing):
    ear = hearing(antenna(reader, "in", 1), antenna(reader, "out", 7))
    ear.says("out", "antenna: it is 7, but the reader has 2")
    ear.works("in")


def test_a_read_with_no_id_is_left_out():
    def read(epc):
        return params.TagReportData(epc_parameter=params.EPCData(epc=BitStr.from_bytes(epc)))

    report = messages.RO_ACCESS_REPORT(tag_report_datas=[read(b""), read(b"\xab\xcd")])
    assert list(reads_in(report)) == [("epc:abcd", None, None)]


def leave_out(reader, field):
    send = reader._send

    async def without(message, **options):
        for read in getattr(message, "tag_report_datas", ()):
            setattr(read, field, None)
        await send(message, **options)

    reader._send = without


@pytest.mark.parametrize(("field", "words"), [("antenna_id", "which antenna"), ("peak_rssi", "no signal strength")])
def test_reads_that_cannot_be_used_make_their_receivers_deaf(reader, ear, field, words):
    leave_out(reader, field)
    ear.says("in", words)
    ear.says("out", words)
    del reader._send
    hears_both_again(ear)


def test_with_one_antenna_a_read_need_not_name_it(reader, hearing):
    leave_out(reader, "antenna_id")
    ear = hearing(antenna(reader, "in", 1))
    assert until(lambda: ear.heard)[0][:2] == ("in", f"epc:{HELMET}")


def test_a_reader_that_takes_seconds_over_a_request_works_without_a_break(reader, hearing):
    handle, asked = reader._handle_message, []

    async def slowly(message):
        if isinstance(message, messages.GET_READER_CONFIG):
            asked.append(message)
            await asyncio.sleep(3.5)
        await handle(message)

    reader._handle_message = slowly
    ear = hearing(antenna(reader, "in", 1))
    until(lambda: len(asked) == 2)
    ear.works("in")
    assert len(asked) == 2  # so it was vouched for while the reader thought
    until(lambda: len(asked) == 3)
    assert ear.heard
    assert ear.faults == []


def test_each_antenna_has_its_own_power(reader, hearing):
    hearing(antenna(reader, "in", 1, power_dbm=20.5), antenna(reader, "out", 2)).works("in", "out")
    ((spec, _),) = reader._rospecs.values()
    inside, outside = spec.spec_parameters[0].inventory_parameter_specs[0].antenna_configurations
    assert (inside.antenna_id, outside.antenna_id, outside.rf_transmitter) == (1, 2, None)
    assert inside.rf_transmitter.transmit_power == 11  # its table starts at 10 dBm, in whole steps


def test_a_power_that_the_reader_lacks_is_named(reader, hearing):
    hearing(antenna(reader, "in", 1, power_dbm=5)).says("in", "power_dbm: requested 5")


def test_tags_are_asked_to_keep_answering(reader, ear):
    ((spec, _),) = reader._rospecs.values()
    inventory = spec.spec_parameters[0].inventory_parameter_specs[0]
    command = inventory.antenna_configurations[0].air_protocol_inventory_command_settings[0]
    assert (command.c1_g2_singulation_control.session, spec.current_state) == (0, enums.ROSpecState.Active)


def test_a_reader_left_holding_its_reports_reads_again_and_what_it_held_is_not_taken_as_fresh(reader, hearing):
    handle, send, holds = reader._handle_message, reader._send, []
    old_read = params.TagReportData(
        epc_parameter=params.EPCData(epc=BitStr.from_bytes(b"\x01\xd0")),
        antenna_id=params.AntennaID(antenna_id=1),
        peak_rssi=params.PeakRSSI(peak_rssi=-50),
    )

    async def holding(message, **options):
        if not isinstance(message, messages.RO_ACCESS_REPORT):
            await send(message, **options)

    async def with_a_hold(message):  # real readers have one; the emulator has none
        if isinstance(message, messages.ENABLE_EVENTS_AND_REPORTS):
            reader._send = send
            await send(messages.RO_ACCESS_REPORT(tag_report_datas=[old_read]))
            return
        if isinstance(message, messages.SET_READER_CONFIG) and message.events_and_reports:
            holds.append(message.events_and_reports.hold_events_and_reports_upon_reconnect)
        await handle(message)

    reader._send, reader._handle_message = holding, with_a_hold
    ear = hearing(antenna(reader, "in", 1))
    until(lambda: len(ear.heard) > 3)
    assert {tag for _, tag, _ in ear.heard} == {f"epc:{HELMET}"}
    assert holds == [False]

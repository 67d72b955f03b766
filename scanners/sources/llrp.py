"""One UHF reader over LLRP. Each of its antennas is a receiver."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from llrpkit.client import LLRPClient, check_status
from llrpkit.exceptions import CapabilityError, LLRPError, LLRPTimeoutError
from llrpkit.inventory import DEFAULT_ROSPEC_ID, TagReport, build_rospec
from llrpkit.protocol import LLRPMessage, enums, impinj, messages, params
from llrpkit.reader import Reader

from scanners import clock
from scanners.config import LlrpReceiver
from scanners.sources.base import ANSWER_S, POLL_S, RETRY_S, Deaf, Sink
from scanners.wire import possible_rssi

KEEPALIVE_MS = 1000  # lets the reader drop a dead link, as it takes only one client
SETUP_S = 15.0  # some readers take seconds over each request

NO_ANTENNA = "The reader does not say which antenna read a tag. Have it report antenna ids, or use one antenna."
NO_SIGNAL = "The reader gives no signal strength with its reads. Have it report peak RSSI, or use another model."


class Read(NamedTuple):
    tag: str
    antenna: int | None
    rssi_dbm: float | None


def reads_in(report: messages.RO_ACCESS_REPORT) -> Iterator[Read]:
    # The reader's own time stamps are not used: its clock is as doubtful as the node's.
    for read in map(TagReport.from_param, report.tag_report_datas):
        if 2 <= len(read.epc) <= 62:
            yield Read(f"epc:{read.epc_hex}", read.antenna or None, read.rssi_dbm)


class _Client(LLRPClient):
    """Times the reader's answers, and tells of its keepalives, which llrpkit only acknowledges."""

    def __init__(self, host: str, port: int, on_keepalive: Callable[[], None]) -> None:
        super().__init__(host, port, response_timeout=SETUP_S, connect_timeout=2 * ANSWER_S)
        self.slowest_s = 0.0
        self._on_keepalive = on_keepalive

    async def transact(self, msg: LLRPMessage, *, timeout: float | None = None) -> LLRPMessage:  # noqa: ASYNC109
        asked_at = clock.now()
        answer = await super().transact(msg, timeout=timeout)
        self.slowest_s = max(self.slowest_s, clock.now() - asked_at)
        return answer

    def send(self, msg: LLRPMessage, *, message_id: int = 0) -> None:
        super().send(msg, message_id=message_id)
        if isinstance(msg, messages.KEEPALIVE_ACK):
            self._on_keepalive()


class LlrpSource:
    def __init__(self, receivers: Sequence[LlrpReceiver]) -> None:
        """All of `receivers` are antennas of one reader."""
        self._host, self._port = receivers[0].host, receivers[0].port
        self._receivers = {receiver.antenna: receiver for receiver in receivers}
        self._unplugged: set[int] = set()
        self._unusable: dict[int, str] = {}  # why an antenna's last read could not be used
        self._answered_at = 0.0
        self._patience_s = ANSWER_S

    async def run(self, sink: Sink) -> None:
        while True:
            reader, alive = Reader(self._host, self._port), asyncio.Event()
            reader.client = client = _Client(self._host, self._port, alive.set)
            try:
                await reader.connect()
                await self._start(reader)
                self._patience_s = max(ANSWER_S, 2 * client.slowest_s)
                await self._listen(sink, reader, alive)
            except (LLRPTimeoutError, TimeoutError):
                self._fail(sink, f"The reader at {self._host} has gone silent. Check its cable and power.")
            except (LLRPError, OSError) as error:
                self._fail(sink, f"Check the reader's cable and power, and that nothing else is connected: {error}")
            except Deaf as fault:
                self._fail(sink, str(fault))
            finally:
                with suppress(LLRPError, OSError):  # otherwise it goes on transmitting
                    await reader.client.transact(messages.DELETE_ROSPEC(ro_spec_id=DEFAULT_ROSPEC_ID), timeout=0.5)
                await reader.close()
            await asyncio.sleep(RETRY_S)

    def _fail(self, sink: Sink, why: str) -> None:
        for receiver in self._receivers.values():
            sink.fail(receiver.id, why)

    async def _listen(self, sink: Sink, reader: Reader, alive: asyncio.Event) -> None:
        helpers = [asyncio.create_task(self._forward(sink, reader))]
        if self._patience_s > ANSWER_S:
            helpers.append(asyncio.create_task(self._bridge(sink, reader, alive)))
        try:
            while not any(helper.done() for helper in helpers):
                await self._poll(reader)
                self._report(sink, reader)
                await asyncio.sleep(POLL_S)
            next(helper for helper in helpers if helper.done()).result()
        finally:
            for helper in helpers:
                helper.cancel()

    async def _bridge(self, sink: Sink, reader: Reader, alive: asyncio.Event) -> None:
        """A slow reader's keepalives stand for it while it thinks over a request."""
        while True:
            alive.clear()
            async with asyncio.timeout(ANSWER_S):  # those that come after a silence may be as old as it
                await alive.wait()
            self._note_antennas(reader, {})
            self._report(sink, reader)

    def _report(self, sink: Sink, reader: Reader) -> None:
        while not reader.client.reports.empty():  # a span is vouched for only after its reads
            self._hear(sink, reader.client.reports.get_nowait())
        self._answered_at = clock.now()
        for antenna, receiver in self._receivers.items():
            if antenna > reader.max_antennas:
                sink.fail(receiver.id, f"antenna: it is {antenna}, but the reader has {reader.max_antennas}.")
            elif antenna in self._unplugged:
                sink.fail(receiver.id, f"Antenna {antenna} is not connected. Check its cable.")
            elif antenna in self._unusable:
                sink.fail(receiver.id, self._unusable[antenna])
            else:
                sink.vouch(receiver.id)

    async def _start(self, reader: Reader) -> None:
        antennas = [antenna for antenna in self._receivers if antenna <= reader.max_antennas]
        if not antennas:
            raise Deaf(f"antenna: the reader has only {reader.max_antennas}.")
        # Session 0 and dual target keep a tag answering while it passes; other settings silence it after one read.
        dual = impinj.ImpinjInventorySearchType.Dual_Target if reader.impinj_extensions_enabled else None
        spec = build_rospec(antennas=antennas, session=0, search_mode=dual)
        notice = params.EventNotificationState(
            event_type=enums.NotificationEventType.Antenna_Event, notification_state=True
        )
        await reader.client.transact(messages.DELETE_ROSPEC(ro_spec_id=0))  # all that earlier clients left running
        # Another client may have left the reader holding its reports, and llrpkit never releases them.
        reader.client.send(messages.ENABLE_EVENTS_AND_REPORTS())
        await reader.set_keepalive(KEEPALIVE_MS)
        config = messages.SET_READER_CONFIG(
            reader_event_notification_spec=params.ReaderEventNotificationSpec(event_notification_states=[notice]),
            events_and_reports=params.EventsAndReports(hold_events_and_reports_upon_reconnect=False),
        )
        await _ask(reader, config)
        await _ask(reader, messages.ADD_ROSPEC(ro_spec=self._with_powers(spec, reader)))
        await _ask(reader, messages.ENABLE_ROSPEC(ro_spec_id=DEFAULT_ROSPEC_ID))
        self._unplugged = set()
        await self._ask_antennas(reader, SETUP_S)
        while not reader.client.reports.empty():  # held by the reader since who knows when
            reader.client.reports.get_nowait()
        await _ask(reader, messages.START_ROSPEC(ro_spec_id=DEFAULT_ROSPEC_ID))
        self._answered_at = clock.now()

    def _with_powers(self, spec: params.ROSpec, reader: Reader) -> params.ROSpec:
        (inventory,) = spec.spec_parameters
        assert isinstance(inventory, params.AISpec)
        settings = inventory.inventory_parameter_specs[0]
        (common,) = settings.antenna_configurations
        powers = {antenna: self._receivers[antenna].power_dbm for antenna in inventory.antenna_ids}
        if any(dbm is not None for dbm in powers.values()):
            settings.antenna_configurations = [
                replace(common, antenna_id=antenna, rf_transmitter=None if dbm is None else _transmitter(reader, dbm))
                for antenna, dbm in powers.items()
            ]
        return spec

    async def _poll(self, reader: Reader) -> None:
        # A link that has gone silent looks open for ever, so ask something that has to be answered.
        specs = await _ask(reader, messages.GET_ROSPECS(), self._patience_s)
        if not any(spec.current_state == enums.ROSpecState.Active for spec in getattr(specs, "ro_specs", ())):
            raise Deaf("The reader stopped reading, and is being started again.")
        await self._ask_antennas(reader, self._patience_s)

    async def _ask_antennas(self, reader: Reader, patience_s: float) -> None:
        wanted = enums.GetReaderConfigRequestedData.AntennaProperties
        config = await _ask(reader, messages.GET_READER_CONFIG(requested_data=wanted), patience_s)
        connected = {each.antenna_id: each.antenna_connected for each in getattr(config, "antenna_properties", ())}
        self._note_antennas(reader, connected)

    def _note_antennas(self, reader: Reader, connected: dict[int, bool]) -> None:
        while not reader.client.events.empty():
            notice = reader.client.events.get_nowait()
            if not isinstance(notice, messages.READER_EVENT_NOTIFICATION):
                continue
            if event := notice.reader_event_notification_data.antenna_event:
                plugged = event.event_type == enums.AntennaEventType.Antenna_Connected
                connected[event.antenna_id] = plugged
        self._unplugged = {a for a in self._receivers if not connected.get(a, a not in self._unplugged)}

    async def _forward(self, sink: Sink, reader: Reader) -> None:
        while True:
            self._hear(sink, await reader.client.reports.get())

    def _hear(self, sink: Sink, report: messages.RO_ACCESS_REPORT) -> None:
        # What a stalled link held back is not fresh.
        trust_s = KEEPALIVE_MS / 1000 if self._patience_s > ANSWER_S else 2 * POLL_S
        at = min(clock.now(), self._answered_at + trust_s)
        for read in reads_in(report):
            for antenna, receiver in self._receivers.items():
                if read.antenna not in (antenna, None) or not read.tag.startswith(f"epc:{receiver.epc_prefix}"):
                    continue
                if read.antenna is None and len(self._receivers) > 1:
                    self._unusable[antenna] = NO_ANTENNA
                elif read.rssi_dbm is None or not possible_rssi(read.rssi_dbm):
                    self._unusable[antenna] = NO_SIGNAL
                else:
                    self._unusable.pop(antenna, None)
                    sink.hear(receiver.id, read.tag, read.rssi_dbm, at)


def _transmitter(reader: Reader, power_dbm: float) -> params.RFTransmitter:
    try:
        index = reader.capabilities.power_index_for_dbm(power_dbm)
    except CapabilityError as error:
        raise Deaf(f"power_dbm: {error}.") from None
    # Power cannot be given without a frequency. These are the reader's first, as set for its region.
    region = reader.capabilities.raw.regulatory_capabilities
    band = region.uhf_band_capabilities if region else None
    hops = band.frequency_information.frequency_hop_tables if band else []
    return params.RFTransmitter(hop_table_id=hops[0].hop_table_id if hops else 1, channel_index=1, transmit_power=index)


async def _ask(reader: Reader, request: LLRPMessage, patience_s: float | None = None) -> LLRPMessage:
    return check_status(await reader.client.transact(request, timeout=patience_s))

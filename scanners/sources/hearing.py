"""What every Bluetooth source does with an advert, and what it takes for one to be called working."""

from collections.abc import Container
from dataclasses import dataclass, field

from scanners import clock
from scanners.adverts import Advert
from scanners.config import BluetoothReceiver
from scanners.identity import Identities, sender_of
from scanners.sources.base import Deaf, Sink
from scanners.sources.repeats import Repeats
from scanners.wire import possible_rssi

SILENT_S = 2.5
SILENT_AGAIN_S = 6.0  # once new scans have been tried in vain
TRUST_S = 1.0  # after a device has answered, how long what it hands over is taken to be of the moment
EMPTY_RUN = 3

STALLED = "It hears nothing, not even its reference beacon. Check the beacon; then unplug the adapter and plug it in."
NO_REFERENCE = "It hears other adverts, but not its reference beacon. Check the beacon's place and battery."
SILENT = "It hears nothing. Keep a beacon beside it, and let no other program connect to it."
ONLY_EMPTY = "It gives only empty adverts, as a failed radio does. Keep a beacon beside it; then unplug and replug it."
DROPS_REPEATS = 'It reports a tag once while another receiver hears it often. Try kind = "hci", or another adapter.'


@dataclass
class Shared:
    """What the Bluetooth receivers of one node have in common."""

    enrolled: Container[str] = ()
    # Reference beacons are furniture, not people. Each has the address that last sent it, which may send other frames.
    withheld: dict[str, str] = field(default_factory=dict)
    identities: Identities = field(default_factory=Identities)
    repeats: Repeats = field(default_factory=Repeats)
    claims: dict[str, str] = field(default_factory=dict)  # receiver by adapter name


class Hearing:
    """With `needs_adverts`, the device's answers say nothing of its radio, so silence is a fault."""

    def __init__(self, receiver: BluetoothReceiver, shared: Shared, sink: Sink, *, needs_adverts: bool = False) -> None:
        self._id, self._reference, self._shared, self._sink = receiver.id, receiver.reference, shared, sink
        self._needs_adverts = needs_adverts
        self.vain_starts = 0
        self._answered_at = self._heard_at = self._reference_at = 0.0
        self._empties, self._empty_since = 0, 0.0  # since the last advert with something in it

    def begin(self) -> None:
        """A new scan is being started."""
        self.vain_starts += 1
        self._answered_at = self._heard_at = self._reference_at = clock.now()

    def answered(self, asked_at: float) -> None:
        """The device says that it is scanning. Raises Deaf if what it hears says otherwise, and a new scan may help."""
        self._answered_at, now = asked_at, clock.now()
        silent = now - self._heard_at > (SILENT_S if self.vain_starts < 3 else SILENT_AGAIN_S)
        if self._reference:
            if silent:
                raise Deaf(STALLED)
            if now - self._reference_at > SILENT_S and self._heard_at > self._reference_at:
                self._sink.fail(self._id, NO_REFERENCE)
        elif self._empties >= EMPTY_RUN and now - self._empty_since > SILENT_S:
            if silent:
                raise Deaf(ONLY_EMPTY)
            self._sink.fail(self._id, ONLY_EMPTY)
        elif self._needs_adverts and silent:
            raise Deaf(SILENT)
        elif self._shared.repeats.dropped_by(self._id, now):
            self._sink.fail(self._id, DROPS_REPEATS)
        elif not self._needs_adverts and not (self._empties and now - self._empty_since <= SILENT_S):
            self.vain_starts = 0
            self._sink.vouch(self._id)

    def hear(self, address: str, advert: Advert, rssi_dbm: float, age_s: float = 0.0) -> None:
        if not possible_rssi(rssi_dbm):
            return
        now, shared = clock.now(), self._shared
        fresh_until = self._answered_at + TRUST_S  # what a frozen device or link held back is not fresh
        mac = f"mac:{address.lower()}"
        tags = shared.identities.read(address, advert, now, shared.enrolled)
        names = (mac, *advert.tags, *tags)
        if advert.tags or mac in tags:
            shared.repeats.note(self._id, mac, rssi_dbm, now)
        # A tag that is enrolled by its address need have nothing in its adverts.
        if advert.empty and (self._reference or mac not in tags):
            self._empty_since = self._empty_since if self._empties else now
            self._empties += 1
        else:
            self._note_packet(names, now, fresh=now <= fresh_until)
        shared.withheld.update((name, mac) for name in names if name in shared.withheld)
        if mac not in shared.withheld.values():
            for tag in tags:
                self._sink.hear(self._id, tag, rssi_dbm, min(now - age_s, fresh_until), sender_of(address))
                if advert.battery_mv:
                    self._sink.battery(tag, advert.battery_mv)

    def _note_packet(self, names: tuple[str, ...], now: float, *, fresh: bool) -> None:
        in_doubt = self._needs_adverts or self._empties
        self._heard_at, self.vain_starts, self._empties = now, 0, 0
        if not fresh:
            return
        if self._reference in names:
            self._reference_at = now
            self._sink.vouch(self._id)
        elif not self._reference and in_doubt and not self._shared.repeats.dropped_by(self._id, now):
            self._sink.vouch(self._id)

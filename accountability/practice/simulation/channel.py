"""The radio path from one tag to one receiver. docs/tracker.md lists its figures, and which are assumed."""

import math
from dataclasses import dataclass
from random import Random

from accountability.practice.simulation.building import Building, Point
from accountability.practice.simulation.person import Pose

AT_ONE_METRE_DBM, SENSITIVITY_DBM = -59.0, -100.0
OPEN_ROOM_EXPONENT, EXPONENT = 1.4, 2.0
STILL_NOISE_DB, MOVING_NOISE_DB = 3.0, 6.0
PLACE_DB, PLACE_WAVES, PLACE_WAVELENGTH_M = 4.5, 6, (2.0, 8.0)
OFFSET_DB, LOSS = 5.0, (0.01, 0.24)
BODY_INDOORS_DB, BODY_OUTDOORS_DB = (6.0, 15.0), (15.0, 26.0)

# A passive UHF tag answers only while the antenna's field powers it, or now and then by a reflection.
RFID_AT_ONE_METRE_DBM, RFID_POWERED_DBM, RFID_STRAY_DBM, RFID_STRAY_CHANCE = -48.0, -66.0, -90.0, 0.01
RFID_SIDEWAYS_DB = 20.0


@dataclass(frozen=True)
class Receiver:
    id: str
    point: Point
    offset_db: float
    loss: float
    aim: Point | None  # where its RFID antenna points


class Link:
    def __init__(self, building: Building, receiver: Receiver, worn_deg: float, random: Random) -> None:
        self.receiver = receiver
        self._building, self._random = building, random
        self._worn_rad = math.radians(worn_deg)
        self._receiver_indoors = building.contains(receiver.point)
        self._body_db = {True: random.uniform(*BODY_INDOORS_DB), False: random.uniform(*BODY_OUTDOORS_DB)}
        self._waves = [_wave(random) for _ in range(PLACE_WAVES)]
        self._last: tuple[Pose, float] | None = None

    def advert(self, pose: Pose) -> int | None:
        """The RSSI of one BLE advert, or None if it is not heard."""
        if self._random.random() < self.receiver.loss:
            return None
        rssi = AT_ONE_METRE_DBM + self._gain_db(pose) + self._noise_db(pose)
        return round(rssi) if rssi >= SENSITIVITY_DBM else None

    def read(self, pose: Pose) -> int | None:
        """The RSSI of one RFID inventory round, or None if the tag does not answer."""
        rssi = RFID_AT_ONE_METRE_DBM + self._gain_db(pose) - self._off_beam_db(pose) + self._noise_db(pose) / 2
        if rssi >= RFID_POWERED_DBM:
            return round(rssi) if self._random.random() >= self.receiver.loss else None
        if rssi >= RFID_STRAY_DBM and self._random.random() < RFID_STRAY_CHANCE:
            return round(self._random.gauss(RFID_POWERED_DBM, STILL_NOISE_DB))
        return None

    def _off_beam_db(self, pose: Pose) -> float:
        at, aim = self.receiver.point, self.receiver.aim
        if aim is None:
            return 0.0
        angle = math.atan2(pose.point.y - at.y, pose.point.x - at.x) - math.atan2(aim.y - at.y, aim.x - at.x)
        return RFID_SIDEWAYS_DB * min(1 - math.cos(angle), 1.0)

    def _noise_db(self, pose: Pose) -> float:
        return self._random.gauss(0, MOVING_NOISE_DB if pose.moving else STILL_NOISE_DB)

    def _gain_db(self, pose: Pose) -> float:
        if self._last is None or self._last[0] != pose:
            self._last = (pose, self.receiver.offset_db + self._place_db(pose.point) - self._path_loss_db(pose))
        return self._last[1]

    def _path_loss_db(self, pose: Pose) -> float:
        here, there = pose.point, self.receiver.point
        indoors, walls_db = self._building.contains(here), self._building.loss_db(here, there)
        exponent = OPEN_ROOM_EXPONENT if indoors and self._receiver_indoors and not walls_db else EXPONENT
        # The body shadows nothing in the half-plane that the tag faces, and most straight behind.
        behind = -math.cos(math.atan2(there.y - here.y, there.x - here.x) - pose.heading_rad - self._worn_rad)
        body_db = self._body_db[indoors] * max(behind, 0.0)
        return 10 * exponent * math.log10(max(math.dist(here, there), 0.5)) + walls_db + body_db

    def _place_db(self, point: Point) -> float:
        """Variation that is fixed at each place, so that standing still does not average it out."""
        x, y, _ = point
        waves = sum([math.sin(kx * x + ky * y + phase) for kx, ky, phase in self._waves])
        return PLACE_DB * math.sqrt(2 / PLACE_WAVES) * waves


def _wave(random: Random) -> tuple[float, float, float]:
    direction, per_m = random.uniform(0, math.tau), math.tau / random.uniform(*PLACE_WAVELENGTH_M)
    return per_m * math.cos(direction), per_m * math.sin(direction), random.uniform(0, math.tau)

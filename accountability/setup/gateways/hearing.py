"""What a gateway heard, and whether it was working, from one post. Pure: time is an argument."""

from collections.abc import Container
from dataclasses import dataclass, field

from accountability.setup.gateways.post import GatewayUpload
from accountability.setup.gateways.spreading import Timed
from accountability.setup.gateways.timing import GAP_S, Dated, Timing, Undatable
from scanners.identity import Identities, sender_of
from scanners.wire import Rejected, possible_rssi


@dataclass
class Heard:
    """All times are on the server's clock."""

    since: float
    until: float
    ok: bool | None  # None when the post says nothing either way
    fault: str | None = None
    sightings: list[Timed] = field(default_factory=list)
    batteries: dict[str, int] = field(default_factory=dict)
    rejected: list[Rejected] = field(default_factory=list)
    dropped: int = 0


def interpret(
    post: GatewayUpload, timing: Timing, identities: Identities, enrolled: Container[str], arrival: float, wall: float
) -> Heard:
    """Updates `timing` and `identities`. No address but an enrolled one is in the result."""
    heard = Heard(arrival, arrival, ok=False, rejected=list(post.rejected))
    signals = [report for report in post.reports if possible_rssi(report.rssi_dbm)]
    # A failed radio can make up empty adverts. A tag that is enrolled by its address need send nothing more.
    reports = [report for report in signals if not report.advert.empty or f"mac:{report.address}" in enrolled]
    hears = "only empty adverts, as a failed radio does" if signals and not reports else "nothing"
    if stamps := [report.stamp for report in reports if report.stamp is not None]:
        heard.rejected += [Rejected(index=r.position, why="time: it is missing") for r in reports if r.stamp is None]
        reports = [report for report in reports if report.stamp is not None]
    if not reports:
        # A gateway does not report on its radio, so only an advert, anyone's, shows that it can hear.
        if timing.covered is not None and arrival - timing.covered <= GAP_S:
            heard.ok = None
        else:
            heard.fault = f"It hears {hears}. Keep a beacon beside it, so that a quiet door is not taken for a fault."
        return heard

    named = [identities.read(report.address, report.advert, arrival, enrolled) for report in reports]
    try:
        dated: Dated = timing.date(stamps, arrival, wall) if stamps else timing.date_unstamped(len(reports), arrival)
    except Undatable as why:
        heard.fault, heard.dropped = str(why), sum(map(len, named))
        return heard

    heard.since, heard.until = dated.since, dated.until
    for report, tags, at in zip(reports, named, dated.times, strict=True):
        if at is None:
            heard.rejected.append(Rejected(index=report.position, why="time: it is far from the gateway's clock"))
            continue
        heard.sightings += [Timed(tag, report.rssi_dbm, at, sender_of(report.address)) for tag in tags]
        if report.advert.battery_mv:
            heard.batteries.update(dict.fromkeys(tags, report.advert.battery_mv))
    heard.sightings = timing.settle(heard.sightings, dated)
    # The tracker reads meaning into what a working receiver does not hear.
    heard.ok = len(heard.rejected) <= len(reports)
    if not heard.ok:
        heard.fault = "Most of what it sends cannot be read."
    elif arrival - heard.until > GAP_S:
        heard.fault = f"Its posts arrive {arrival - heard.until:.0f} s late, or its clock was stopped."
    return heard

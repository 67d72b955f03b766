"""What a tag is judged against at one portal: how entries sounded there, and what a walk test found of the kit."""

from typing import NamedTuple

from accountability.tracking.tuning import LEAST_GAIN_DB, MOST_GAIN_DB, MOST_SKEW_DB, UNHEARD_DBM, Tuning


class Measured(NamedTuple):
    """What a walk test found of a pair of receivers. Each can only make an exit harder."""

    gain_db: float = 0.0
    skew_db: float = 0.0  # how much better the outside receiver hears than the inside one
    leak_dbm: float = UNHEARD_DBM  # the most that the outside one heard, with a clear lead, of someone inside
    near_dbm: float = UNHEARD_DBM  # the inside level that a passage, in or out, must reach


class Entry(NamedTuple):
    """The most that was heard of someone who walked in past both receivers."""

    sill_dbm: float  # by the inside receiver
    yard_dbm: float  # by the outside receiver
    lead_db: float  # of the outside receiver over the inside one


NO_ENTRY = Entry(UNHEARD_DBM, UNHEARD_DBM, 0.0)


class Yardstick(NamedTuple):
    """`Measured`, brought up to date by an entry, with the level and the lead of the yard if those are known."""

    gain_db: float
    skew_db: float
    leak_dbm: float
    near_dbm: float
    yard_dbm: float
    lead_db: float


def raised(entry: Entry, other: Entry) -> Entry:
    """Each level of `entry`, or halfway to the other's if that is louder.

    Someone can pass wide of a receiver, or a body can be in the way, so a faint level may be an accident. Since a
    tag's levels never fall, a wrong exit and the wrong entry that follows it cannot make the next one easier.
    """
    if entry == NO_ENTRY:
        return other
    return Entry(
        max(entry.sill_dbm, (entry.sill_dbm + other.sill_dbm) / 2),
        max(entry.yard_dbm, (entry.yard_dbm + other.yard_dbm) / 2),
        max(entry.lead_db, (entry.lead_db + other.lead_db) / 2),
    )


def yardstick(walk: Measured, entry: Entry, tuning: Tuning) -> Yardstick:
    if entry == NO_ENTRY:
        return Yardstick(walk.gain_db, walk.skew_db, walk.leak_dbm, walk.near_dbm, UNHEARD_DBM, 0.0)
    sill_dbm, yard_dbm, lead_db = entry
    # A faint tag is faint at both receivers. Someone who came along the wall, or from a window, is faint at only one.
    faint_db = max(sill_dbm - tuning.faint_sill_dbm, yard_dbm - tuning.faint_yard_dbm, LEAST_GAIN_DB)
    loud_db = min(yard_dbm - tuning.loudest_yard_dbm, MOST_GAIN_DB)
    gain_db = max(loud_db, walk.gain_db)
    if gain_db <= 0:
        gain_db = min(faint_db, 0.0)
    skew_db = min(tuning.skew_share * (yard_dbm - sill_dbm - tuning.even_db), MOST_SKEW_DB)
    return Yardstick(
        gain_db,
        max(skew_db, walk.skew_db),
        walk.leak_dbm + min(gain_db, 0.0),
        sill_dbm - tuning.below_sill_db,
        max(yard_dbm, min(sill_dbm, tuning.usual_yard_dbm), tuning.faint_yard_dbm + LEAST_GAIN_DB),
        lead_db,
    )

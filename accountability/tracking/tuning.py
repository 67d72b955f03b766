"""Every number that bears on where a tag is placed. Limits on memory and work stay with the code that they bound."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """A BLE portal's thresholds, searched for as in benchmarks/tracker_tuning.py, then adjusted.

    Levels are in dBm once the gain has been taken off. Evidence is decibels to spare, times seconds.
    """

    # The gain is how far a tag has been heard above this, at the inside receiver.
    loudest_inside_dbm: float = -54.0
    skew_share: float = 0.35  # of what the outside receiver heard more than the inside one; the rest is luck

    # A passage starts where the inside receiver hears at least this, and is no further behind than this.
    near_dbm: float = -88.0
    near_behind_db: float = 10.5
    below_walk_db: float = 13.0  # and, after a walk, no more than this below what it heard of the walk's exits
    # The outside level that ends it climbs with the time since, and stands above what it had been hearing.
    exit_dbm: float = -92.0
    exit_db_per_s: float = 1.5
    rise_db: float = 15.5
    # So does its lead: the wide one, less the inside's own recent lead, but never under the least.
    wide_lead_db: float = 30.0
    least_lead_db: float = 16.0
    exit_db_s: float = 3.5

    # With no passage, a tag must hold this lead, and one of these levels, for this long.
    standing_lead_db: float = 18.0
    arrival_dbm: float = -72.0
    strong_dbm: float = -59.0  # for a tag that went in
    standing_s: float = 1.0

    sill_dbm: float = -83.0  # at the inside receiver, of someone in the doorway
    inside_lead_db: float = 5.5
    inside_db_s: float = 5.0
    door_lead_db: float = 3.0  # either way; and an outside lead under this puts `outside` in doubt
    doubt_dbm: float = -77.0  # so does this much at the inside receiver
    door_db_s: float = 4.0

    # An entry lowers the gain if it is under both of the faint levels, and raises it if its yard is over the loudest.
    faint_sill_dbm: float = -75.5
    faint_yard_dbm: float = -64.0
    loudest_yard_dbm: float = -57.5
    even_db: float = 4.5  # the yard may be this much louder than the sill with no skew
    # How far an exit may fall short of the entry: on the sill, in its lead, and in the yard.
    below_sill_db: float = 10.0
    below_lead_db: float = 14.0
    below_yard_db: float = 3.0
    quick_below_yard_db: float = 12.0  # too soon after the sill to have climbed
    usual_yard_dbm: float = -63.0  # until an entry has been heard
    trough_dbm: float = -97.0  # one receiver or the other hears this all the way
    beside_dbm: float = -69.0  # at the inside receiver, of someone beside it, which always counts as its peak
    peak_fades_db_per_s: float = 0.5  # a crawler's level falls slower than this, so a crawler is still at the peak


TUNING = Tuning()

# Levels. An advert that a receiver misses counts against it, but for the first: up to a quarter are lost at any range.
UNHEARD_DBM = -102.0
SAME_ADVERT_S = 0.08
SMOOTHING_S = 0.5
LONGEST_STEP_S = 0.35  # a slow tag is smoothed and believed by the advert, not by the second
MISS_DB, MOST_MISS_DB_PER_S = 4.0, 15.0
PAUSE_S, FORGET_S = 3.0, 8.0  # a pause breaks a stay; after longer, levels start afresh
SLOWEST_PER_S = 0.9  # below about one advert a second, a person can walk through a portal unseen

# A BLE portal, besides its tuning.
FEWEST_READINGS = 3
MOST_SPARE_DB = 8.0  # however clear an advert is, it counts for no more, so evidence always takes time
LEAST_GAIN_DB, MOST_GAIN_DB, MOST_SKEW_DB = -10.0, 15.0, 10.0  # the bounds on what a portal can learn
GAIN_FADES_DB_PER_S = 0.01
PASSAGE_S = 20.0  # how long after the sill a tag is still on its way in, or out; also for RFID
CLIMB_S = 9.0  # the least that it takes to get from the sill to a window of the floor above
SWING_S, BACKGROUND_S = 8.0, 30.0  # how long the inside's lead, and the usual levels, are remembered
WEAKEST_DBM = -84.0  # nothing fainter is evidence of being outside
CLEARLY_DB = 8.0  # more than noise and position explain
LOUD_DBM, DWELL_S = -66.0, 2.0  # someone on the ground near a receiver; a roof or a window is about -71
HOLD_S = 12.0  # silence straight after a loud inside reading is taken for the receiver's fault this long
# For receivers that stand too close together: a slight, steady lead, while the inside hears the tag only faintly.
LEAN_DB, LEAN_INSIDE_DBM = 4.5, (-94.0, -85.0)

# An entry. The outside leads by this for a dwell; then the inside takes the lead, and its peak is awaited.
YARD_LEAD_DB, TURNED_DB, ENTRY_ENDS_S = 10.0, 3.0, 4.0
FAINTEST_SILL_DBM = TUNING.sill_dbm + LEAST_GAIN_DB
NOT_FAINT_DBM = -64.0  # a tag that the inside receiver has heard this well is not a faint one, whatever its entry said
ENTRY_SMOOTHING_S, ENTRY_FADES_DB_PER_S = 1.0, 0.05

# A zone, and several posts.
ZONE_DBM = -68.0
LOUD_INSIDE_DBM = -72.0  # no post says `outside` while any inside receiver hears this
REPEAT_S, LAPSE_S = 2.0, 4.0  # a post keeps a tag until it has had nothing to say for a lapse
SILENCE_S = 60.0

# Two devices on one id: their addresses overlap for longer than nodes' clocks differ, or their adverts flicker.
OVERLAP_S = 3.0
FLICKER_DB, FLICKERS = 20.0, 8

# A reference beacon. Its receiver is deaf unless it is heard thrice in so many adverts, and blocked if it drops so far.
REFERENCE_ADVERTS, BLOCKED_DB = 12, 12.0
REFERENCE_SLACK_DB = 4.0  # a greater change is taken off that receiver's readings, where that makes an exit harder
QUIET_S = 10.0  # with no reference, an inside receiver that hears nothing this long may be deaf

# A walk test.
FEWEST_TRIPS, GOOD_TRIPS = 2, 3  # out and back
FEWEST_ADVERTS = 10  # for a level to be measured
GOOD_PER_S = 2.8  # delivered, of a tag that sends 4
BUTTON_S, CROSSING_S = 10.0, 8.0  # how far from the sill's true time a button may be pressed, and a crossing lasts
LEAK_LEAD_DB = 11.0
SHORTEST_REACH_S = 3.8  # from the sill to the outside receiver: 5 m at a walk

# An RFID portal. Fewer reads, or sparser ones, are strays. At the edge of its range an antenna also reads the windows.
BURST_GAP_S = 0.6
WEAKEST_READ_DBM, IN_THE_BEAM_DBM = -72, -60
ROUND_S = 1.2  # a reader takes its antennas in turn, so one side's silence means nothing for this long

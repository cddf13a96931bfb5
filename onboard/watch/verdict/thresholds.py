"""Every threshold that decides a verdict, with its reason. Log odds are natural: 3 is 20 to 1, and 7 is 1,100 to 1."""

# Grading a finding. A spread is the ratio of the ends of GM's 90% interval, without its steady errors.
SHARP_SPREAD = 1.35  # the period is known to ±8%, so the middle value is taken as it stands
AMBIGUOUS_SPREAD = 1.7  # the sea hides the period
BRIEF_RECORD_S = 600.0  # in less, a group of waves can pass for a resonance that is not sharp
SMALL_ROLL_DEG = 0.5  # rms: helm and thrusters then count for as much as a resonance that is not sharp
SLOW_HEEL_PERIOD_S = 15.0  # turns and gusts heel a vessel as slowly as this
SLOW_HEEL_GM_BEAMS = 0.02  # they are the likelier cause of a period that would mean less GM,
SLOW_HEEL_DEG = 1.0  # unless the rms roll is over this: half of it if sharp, and thrice it in a brief record
FAINT_ROLL_DEG = 0.2  # rms: they can then shift even a sharp one, so its bad news is weak

# The sequential test: one threshold to doubt, and one to ring.
DOUBT_LOG_ODDS = 1.0  # opens a concern
RING_LOG_ODDS = 6.0  # firm evidence as strong as this rings at once, and the sum rings when it gets here
ALLOWANCE_LOG_ODDS = 2.0  # a sea misleads for as long as it lasts, so only bad news beyond this adds up
SUM_TIME_S = 120.0  # evidence counts once in this time
WATER_SUM_TIME_S = 1200.0  # water is tested over a whole window, and hides for minutes together
WEAK_WEIGHT = 0.5  # weak evidence counts for this share of firm
WATER_LOG_ODDS = 1.0  # are taken off those of a flood, since a new sea can mimic one
TWO_RESONANCES_LOG_ODDS = 4.0  # more are taken off with no dry roll to compare, when a swell can pass for the second
UNEXPLAINED_CHANGE_CHANCE = 0.2  # with water aboard no one period fits, so the signs of a change come and go

# GM
DRIFTING_SENSOR_SHARE = 0.85  # of the required GM: above it, a sensor that drifts in turns may explain the shortfall
ENOUGH_LOG_ODDS = 3.7  # for OK, too little GM has a chance of 1 in 40 at most
LOW_GM_CLEARS_AT = 1.05  # times the required GM, so that a value at the limit does not ring again and again
FALL_SHARE, FALL_CLEARS_AT = 0.8, 0.85  # of the best recent GM; amplitude alone moves a reading by 10%
RISE_SHARE = 1.15  # slowly sloshing water reads as more GM than the vessel had when dry,
BEYOND_WATER_SHARE = 2.1  # but seldom this many times as much: a tender vessel has then been put right
BASELINE_TIME_S = 2400.0  # the baseline is the mean of about this long, so that one misled fit does not set it
BASELINE_DRIFT_AN_HOUR = 0.05  # of GM, unwatched: burning fuel and ordinary loading
BASELINE_LIFE_S = 12 * 3600.0  # a night of icing
OVERSTATED_LOADING = 0.9  # the measured GM belies the loading when all of its interval is under this share

# Heel
DANGEROUS_LIST_DEG = 10.0  # the rules' limit for any steady heel
DANGEROUS_HEEL_SHARE = 1.5  # of the limit for heel in a turn: the deck is then well under
HEEL_CLEARS_AT = 0.8  # of a limit, so that heel at the limit does not ring again and again
EXPLAINED_SHARE = 0.6  # of a heel, for a turn or the wind to be named as its cause

# Sea
DANGEROUS_SEA_SHARE = 0.6  # of the sea that is too high on any course: a hazard in a lower sea is only advice
SEA_CLEARS_AT = 0.95  # each fit of the sea differs a little from the last

# Ice
ICING_PREDICTOR = 4.0  # Overland's, for about 1 mm an hour; it clears at half of this
DANGEROUS_ICING_HOURS = 3.0  # too few to reach shelter. Heavy icing is a danger too
ICING_DANGER_CLEARS_AT = 0.7  # the wind comes and goes

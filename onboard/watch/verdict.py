"""From a GM and the standing alarms to one word and one sentence. The safety rules of the watch are here."""

from onboard.criteria.required import Requirement
from onboard.estimator.fall import Fall
from onboard.estimator.gm import roll_coefficient
from onboard.interval import Interval
from onboard.vessel.model import Vessel
from onboard.watch.alarms import ORDER
from onboard.watch.assessment import Assessment, Status
from onboard.watch.measurement import Blind, Measurement, from_stopwatch
from onboard.watch.view import Alarm

GM_LOW_CLEARS_AT = 1.05  # times the required GM
FAR_BELOW = 0.8  # OK also needs the chance of a GM under this share of the required one to be remote
ALTER_COURSE = "Alter course 30° for ten minutes to settle it."
LOOK_FOR = "Look for flooding, ice and slack tanks."
STOPWATCH_AT_SEA = "A timed roll is true only in still water: at sea it reads the waves, and may show too much GM."


def gm_low_alarm(measured: Measurement, required: Requirement, standing: bool) -> Alarm | None:
    gm_m = measured.gm_m
    if not required.attainable:
        return Alarm("gm-low", "danger", f"No GM meets {required.governed_by} at this draught. Lighten her.")
    if standing and measured.ambiguous and gm_m.low < required.gm_m <= gm_m.value:
        return Alarm("gm-low", "danger", f"GM was too low, and the sea now hides it. Get weight low. {LOOK_FOR}")
    if gm_m.value >= required.gm_m * (GM_LOW_CLEARS_AT if standing else 1):
        return None
    if measured.ambiguous and measured.hopeful_gm_m > required.gm_m and not standing:
        return None
    gap_m = round(gm_m.value, 2) - round(required.gm_m, 2)
    relation = "below" if gap_m < 0 else "barely above" if gap_m > 0 else "down to"
    text = f"GM {gm_m.value:.2f} m is {relation} the {required.gm_m:.2f} m set by {required.governed_by}."
    return Alarm("gm-low", "danger", f"{text} Get weight low. {LOOK_FOR}")


def gm_falling_alarm(fall: Fall | None) -> Alarm | None:
    if fall is None:
        return None
    return Alarm("gm-falling", "caution", f"GM has fallen {fall.share:.0%} in {spoken(fall.over_s)}. {LOOK_FOR}")


def too_stiff_alarm(measured: Measurement, required: Requirement) -> Alarm | None:
    failing = None if measured.ambiguous else required.fails_above(measured.gm_m.value)
    return Alarm("too-stiff", "caution", f"At this GM she fails {failing}. See the criteria.") if failing else None


def verdict(reading: Measurement | Blind, required: Requirement, alarms: tuple[Alarm, ...]) -> tuple[Status, str]:
    """`alarms` are gravest first."""
    of_the_ship = [alarm for alarm in alarms if alarm.name in ORDER and alarm.name != "no-data"]
    if of_the_ship:
        gravest = of_the_ship[0]
        # Loll forbids the usual cure for a list, so its warning is never hidden behind another.
        lying = next((alarm for alarm in of_the_ship[1:] if alarm.name == "list"), None)
        return gravest.severity, f"{gravest.text.split('. ')[0]}. {lying.text}" if lying else gravest.text
    if isinstance(reading, Blind):
        return "unknown", reading.reason
    status, reason = _by_gm(reading, required)
    return ("caution", alarms[0].text) if alarms and status == "ok" else (status, reason)


def timed_assessment(vessel: Vessel, required: Requirement, period_s: Interval) -> Assessment:
    """The verdict on a stopwatch reading alone."""
    measured = from_stopwatch(vessel, period_s)
    alarms = tuple(filter(None, (gm_low_alarm(measured, required, False), too_stiff_alarm(measured, required))))
    status, reason = verdict(measured, required, alarms)
    return Assessment(
        utc_s=None,
        elapsed_s=0.0,
        status=status,
        reason=reason,
        period_s=period_s,
        gm_m=measured.gm_m,
        required_gm_m=required.gm_m,
        list_deg=None,
        roll_rms_deg=None,
        alarms=tuple(alarm.name for alarm in alarms),
        simulated=False,
        governed_by=required.governed_by,
        calibrated=vessel.roll.coefficient is not None,
        expected_gm_m=vessel.expected_gm_m,
        notes=(STOPWATCH_AT_SEA, *roll_coefficient(vessel).notes, *required.notes),
    )


def spoken(duration_s: float) -> str:
    if duration_s < 90:
        return f"{duration_s:.0f} s"
    return f"{duration_s / 60:.0f} minutes" if duration_s < 7200 else f"{duration_s / 3600:.0f} hours"


def _by_gm(measured: Measurement, required: Requirement) -> tuple[Status, str]:
    gm_m, needed = measured.gm_m, f"the {required.gm_m:.2f} m set by {required.governed_by}"
    if measured.warning:
        return "unknown" if measured.ambiguous else "caution", measured.warning
    least_m = required.gm_m * (1 if measured.ambiguous else FAR_BELOW)
    if gm_m.low >= required.gm_m and measured.worst_gm_m >= least_m:
        return "ok", f"GM is above {needed}."
    if measured.ambiguous:
        fear = " GM may be too low." if gm_m.low < required.gm_m else ""
        return "unknown", f"Cannot yet tell her own roll from the waves'.{fear} {ALTER_COURSE}"
    if gm_m.low >= required.gm_m:
        return "caution", f"GM seems enough, but a much lower one is not ruled out. {ALTER_COURSE}"
    return "caution", f"GM may be below {needed}. Keep weight low and tanks full or empty."

"""What the watch gives out: its verdict, alarms and instruments. It is plain data, for other processes too."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from onboard.interval import Interval
from onboard.language import Message, headline, verbatim
from onboard.seakeeping.sea_state import SeaState
from onboard.watch.names import AlarmName, Ground, Status, Witness

_NOTHING = verbatim("")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Doubt:
    about: Ground
    text: Message  # what is in doubt, and then its cure
    status: Status = Status.CAUTION  # the best that the verdict can be while it stands


@dataclass(frozen=True)
class WitnessGm:
    name: Witness
    gm_m: Interval


@dataclass(frozen=True)
class Assessment:
    """The verdict at one moment, and the figures behind it. `to_json` gives it as the commands print it."""

    utc_s: float | None  # Unix time; None for a record with no date
    elapsed_s: float
    status: Status
    reason: Message  # why, and what to do, in a mariner's words
    period_s: Interval | None
    gm_m: Interval | None
    required_gm_m: float
    list_deg: float | None
    roll_rms_deg: float | None
    alarms: tuple[str, ...]  # gravest first
    simulated: bool
    governed_by: Message = _NOTHING  # the criterion that sets the required GM
    calibrated: bool = False
    gm_age_s: float = 0.0  # above zero while an earlier GM is being held
    expected_gm_m: float | None = None  # of the chosen loading condition
    notes: tuple[Message, ...] = ()  # what was assumed, or is outside a formula's range
    doubts: tuple[Doubt, ...] = ()  # each ground for OK that is not sound, weakest first
    sea: SeaState | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    course_deg: float | None = None  # over the ground, else the heading
    speed_kn: float | None = None
    loading: str | None = None  # as the master chose it; None is the vessel file's own
    estimated_gm_m: float | None = None  # what OK needs, where the required GM lacks data
    acknowledged: bool = False  # alarms stand, and the master has seen them all
    danger_age_s: float = 0.0  # above zero while a danger is remembered, since nothing can confirm or clear it
    witnesses: tuple[WitnessGm, ...] = ()  # each that has a GM now
    calculated_gm_m: float | None = None  # fluid, by the loading
    suspected: tuple[AlarmName, ...] = ()  # open concerns that do not ring yet
    gm_trusted: bool = False  # `gm_m` is fresh and firm, and no sign of water stands against it
    heel_deg: float | None = None  # over the last roll or two, from every cause
    gear_out: bool = False
    hauling_limit_deg: float | None = None  # these two are given while the gear is out
    safe_lift_t: float | None = None

    @property
    def headline(self) -> Message:
        """The first part of the reason."""
        return headline(self.reason)

    @property
    def further_doubts(self) -> tuple[Doubt, ...]:
        """Those that the reason does not give."""
        return tuple(doubt for doubt in self.doubts if doubt.text not in self.reason)

    def to_json(self) -> dict[str, Any]:
        """Return the fields that docs/api.md lists, ready for `json.dumps`. The texts are in English."""
        return {
            "time": None if self.utc_s is None else iso_time(self.utc_s),
            "elapsed_s": round(self.elapsed_s, 1),
            "status": self.status,
            "reason": self.reason,
            "period_s": self.period_s and self.period_s.to_json(),
            "gm_m": self.gm_m and self.gm_m.to_json(),
            "required_gm_m": round(self.required_gm_m, 4),
            "list_deg": _rounded(self.list_deg, 2),
            "roll_rms_deg": _rounded(self.roll_rms_deg, 2),
            "alarms": list(self.alarms),
            "simulated": self.simulated,
            "governed_by": self.governed_by,
            "calibrated": self.calibrated,
            "gm_age_s": round(self.gm_age_s),
            "expected_gm_m": self.expected_gm_m,
            "notes": list(self.notes),
            "doubts": [{"about": doubt.about, "text": doubt.text} for doubt in self.doubts],
            "sea": self.sea and self.sea.to_json(),
            "latitude_deg": _rounded(self.latitude_deg, 5),
            "longitude_deg": _rounded(self.longitude_deg, 5),
            "course_deg": _rounded(self.course_deg, 0),
            "speed_kn": _rounded(self.speed_kn, 1),
            "loading": self.loading,
            "estimated_gm_m": _rounded(self.estimated_gm_m, 4),
            "acknowledged": self.acknowledged,
            "danger_age_s": round(self.danger_age_s),
            "witnesses": [{"name": each.name, "gm_m": each.gm_m.to_json()} for each in self.witnesses],
            "calculated_gm_m": _rounded(self.calculated_gm_m, 4),
            "suspected": list(self.suspected),
            "gear_out": self.gear_out,
        }


def iso_time(utc_s: float) -> str:
    """A Unix time as `2026-03-02T14:32:10Z`."""
    return (_EPOCH + timedelta(seconds=utc_s)).strftime("%Y-%m-%dT%H:%M:%SZ")


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits)


@dataclass(frozen=True)
class Alarm:
    name: AlarmName
    severity: Status  # caution or danger
    text: Message  # what is wrong, and what to do
    acknowledged: bool = False


@dataclass(frozen=True)
class Instruments:
    """The latest value of each signal; None when it is stale or was never heard."""

    roll_trace_deg: tuple[float | None, ...] = ()  # the last two minutes, evenly spaced; None in a gap
    roll_deg: float | None = None
    port_roll_deg: float | None = None  # the largest recent roll to each side, both positive
    starboard_roll_deg: float | None = None
    pitch_deg: float | None = None
    heave_m: float | None = None
    speed_kn: float | None = None
    heading_deg: float | None = None
    course_deg: float | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    wind_kn: float | None = None
    wind_from_deg: float | None = None


@dataclass(frozen=True)
class Evidence:
    """The spectra behind the period, on one axis of periods from short to long."""

    periods_s: tuple[float, ...]
    roll_db: tuple[float, ...]  # below the roll's peak
    sea_db: tuple[float, ...]  # the sea as heave or pitch show it, else as the fit infers it; below its own peak
    natural_period_s: float | None
    sea_period_s: float | None

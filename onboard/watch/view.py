"""What the watch can show besides its verdict. All of it is plain data, so that it can cross to another process."""

from dataclasses import dataclass

from onboard.language import Message
from onboard.watch.names import AlarmName, Status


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

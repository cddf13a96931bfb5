"""What a sensor said at one moment."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from drivers.text.message import Message


@dataclass(slots=True)
class Reading:
    """Signals at one moment; None where the source said nothing.

    `time_s` is a steady timeline with an arbitrary origin, shared by all sources. It never goes back for one signal,
    but one source may lag another by a few seconds. A reading with no signal only tells the time, during silence.
    `utc_s` is the Unix time of the same moment where the date is known; it may step, so it is never used for periods.
    """

    time_s: float
    utc_s: float | None = None
    roll_deg: float | None = None  # starboard down
    pitch_deg: float | None = None  # bow up
    heave_m: float | None = None  # up
    speed_kn: float | None = None  # through the water where there is a log, else over the ground
    heading_deg: float | None = None  # true
    course_deg: float | None = None  # over the ground
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    wind_kn: float | None = None  # true
    wind_from_deg: float | None = None  # true
    shaft_rpm: float | None = None
    roll_period_s: float | None = None  # a device's own stopwatch reading
    simulated: bool = False
    magnetic_heading_deg: float | None = None
    apparent_wind_kn: float | None = None
    apparent_wind_deg: float | None = None  # where it comes from, clockwise from the bow
    sensor: str = field(default="", compare=False)  # who said it
    caveat: Message | None = None  # on a roll reading: why this sensor alone cannot show that the vessel is safe
    sway_accel_m_s2: float | None = None  # level and to starboard, at the sensor, without gravity
    heave_accel_m_s2: float | None = None  # up, without gravity
    rate_of_turn_deg_s: float | None = None  # to starboard
    air_temperature_c: float | None = None
    sea_temperature_c: float | None = None
    tank_levels: Mapping[str, float] | None = None  # shares of capacity, by a gauge's name such as "fuel.0"
    tank_volumes_m3: Mapping[str, float] | None = None  # from gauges that give a volume, maybe as well as a level


_NOT_SIGNALS = ("time_s", "utc_s", "simulated", "sensor", "caveat", "tank_levels", "tank_volumes_m3")
SIGNALS = tuple(each.name for each in fields(Reading) if each.name not in _NOT_SIGNALS)

"""The vessel file's `[propulsion]` table."""

from pydantic import PositiveFloat

from onboard.vessel.section import Section


class Propulsion(Section):
    service_speed_kn: PositiveFloat | None = None
    power_kw: PositiveFloat | None = None
    propeller_diameter_m: PositiveFloat | None = None
    pitch_ratio: PositiveFloat | None = None

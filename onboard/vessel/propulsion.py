"""The vessel file's `[propulsion]` and `[limits]` tables."""

from itertools import pairwise

from pydantic import Field, PositiveFloat, field_validator, model_validator

from onboard.vessel.section import Section

Quadratic = tuple[float, float, float]
SpeedPower = tuple[tuple[PositiveFloat, PositiveFloat], ...]


class Propulsion(Section):
    service_speed_kn: float | None = Field(None, ge=2, le=60)  # in calm water
    power_kw: float | None = Field(None, gt=0, le=200_000)  # brake power at that speed, all engines together
    speed_power: SpeedPower | None = None  # [[kn, kW], ...] from the trials
    propellers: int = Field(1, ge=1, le=4)
    propeller_diameter_m: float | None = Field(None, ge=0.1, le=12)
    pitch_ratio: float | None = Field(None, ge=0.3, le=2.5)
    blades: int = Field(4, ge=2, le=7)
    blade_area_ratio: float = Field(0.55, ge=0.3, le=1.05)
    kt: Quadratic | None = None  # KT = a + b·J + c·J²
    kq: Quadratic | None = None  # KQ itself, not ten times it
    wake_fraction: float | None = Field(None, ge=0, le=0.6)
    thrust_deduction: float | None = Field(None, ge=0, le=0.4)

    @field_validator("speed_power")
    @classmethod
    def _rises(cls, table: SpeedPower | None) -> SpeedPower | None:
        if table is None:
            return None
        rows = tuple(sorted(table))
        if len(rows) < 2 or any(fast[0] <= slow[0] or fast[1] <= slow[1] for slow, fast in pairwise(rows)):
            raise ValueError("give two or more [knots, kW] pairs, with more power at each higher speed")
        return rows

    @model_validator(mode="after")
    def _whole_propeller(self) -> "Propulsion":
        if self.kt is None and self.kq is None:
            return self
        if self.kt is None or self.kq is None or self.propeller_diameter_m is None:
            raise ValueError("kt, kq and propeller_diameter_m go together: give all three, or leave out kt and kq")
        if not 0 < 3 * self.kq[0] < self.kt[0]:
            raise ValueError("kt and kq are [a, b, c] in a + b·J + c·J², a being near 0.4 and 0.05: give KQ, not 10·KQ")
        return self


class Limits(Section):
    """What the master will put up with. A limit that is left out follows from the size."""

    roll_rms_deg: float = Field(6.0, gt=0, le=30)
    bow_acceleration_g: float | None = Field(None, gt=0, le=2)  # vertical, rms
    bridge_acceleration_g: float | None = Field(None, gt=0, le=2)  # vertical, rms, taken amidships
    deck_wetness_probability: float = Field(0.05, gt=0, lt=1)  # each is the share of waves met
    slamming_probability: float | None = Field(None, gt=0, lt=1)
    propeller_racing_probability: float = Field(0.25, gt=0, lt=1)
    steerage_speed_kn: float | None = Field(None, ge=0.5, le=20)
    bow_freeboard_m: float | None = Field(None, gt=0, le=40)
    roll_damping_ratio: float | None = Field(None, ge=0.01, le=0.5)  # at rest, when rolling about 10°

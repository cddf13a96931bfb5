"""What the master sets on screen. It is logged, and survives a restart."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    condition: str | None = None  # the name of a loading condition
    draught_m: float | None = None  # today's draught, typed
    suspended: str | None = None  # why the roll period cannot be trusted now: "stabilisers", "gear out", "alongside"
    list_zero_deg: float = 0.0  # what the sensor reads when she is upright

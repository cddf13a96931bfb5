"""The sea that the vessel is in, as each assessment gives it: from its motions, the wind or the master."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from onboard.interval import Interval
from onboard.seakeeping.sea import Sea, Waves, developed_period_s, sea_from_wind

Source = Literal["motions", "wind", "master"]
Unknown = Literal["direction", "heading", "speed", "short-waves", "swell"]

# The wind's sea is the open ocean's. Near land it is far lower, and a swell may come on top.
SHELTERED_SHARE, WITH_SWELL_SHARE, UNSEEN_SWELL_M = 0.25, 1.2, 1.5
LONGEST_SWELL_S = 14.0


@dataclass(frozen=True)
class SeaState:
    height_m: Interval  # significant, of all the waves
    period_s: Interval  # of the spectrum's peak
    from_deg: float | None
    source: Source
    trains: tuple[Waves, ...] = ()  # the sea, then any swell; empty unless their directions are known
    unknown: tuple[Unknown, ...] = ()  # what its source could not tell
    off_bow_deg: float | None = None  # with no compass; positive to starboard
    measured: "SeaState | None" = None  # what the motions show, beside the master's sea

    @property
    def by_motions(self) -> "SeaState | None":
        """What the motions show, alone or with the wind's help. Only the wind alone leaves the swell unknown."""
        return self.measured if self.source == "master" else None if "swell" in self.unknown else self

    def to_json(self) -> dict[str, Any]:
        """The last keys are there only when they have something to say."""
        two = {"wind_sea": _waves(self.trains[0]), "swell": _waves(self.trains[1])} if len(self.trains) > 1 else {}
        return {
            "height_m": self.height_m.to_json(),
            "period_s": self.period_s.to_json(),
            "from_deg": None if self.from_deg is None else round(self.from_deg) % 360,
            "source": self.source,
            **two,
            **({"unknown": list(self.unknown)} if self.unknown else {}),
            **({} if self.off_bow_deg is None else {"off_bow_deg": round(self.off_bow_deg)}),
            **({"measured": self.measured.to_json()} if self.measured else {}),
        }


def as_entered(sea: Sea, measured: SeaState | None) -> SeaState:
    """The master's word has no interval."""
    height_m, peak = round(sea.height_m, 2), max(sea.trains, key=lambda waves: waves.height_m**2 * waves.period_s)
    exact = Interval(height_m, height_m, height_m), Interval(peak.period_s, peak.period_s, peak.period_s)
    return SeaState(*exact, peak.from_deg, "master", sea.trains, measured=measured)


def from_wind(wind_kn: float, from_deg: float | None) -> SeaState:
    waves = sea_from_wind(wind_kn, from_deg or 0).waves
    low_m, high_m = SHELTERED_SHARE * waves.height_m, math.hypot(WITH_SWELL_SHARE * waves.height_m, UNSEEN_SWELL_M)
    shortest_s, longest_s = min(developed_period_s(low_m), waves.period_s), max(1.2 * waves.period_s, LONGEST_SWELL_S)
    return SeaState(
        Interval(waves.height_m, round(low_m, 2), round(high_m, 2)),
        Interval(waves.period_s, round(shortest_s, 1), round(longest_s, 1)),
        from_deg,
        "wind",
        trains=() if from_deg is None else (waves,),
        unknown=("swell", "direction") if from_deg is None else ("swell",),
    )


def _waves(waves: Waves) -> dict[str, float]:
    return {"height_m": waves.height_m, "period_s": waves.period_s, "from_deg": waves.from_deg}

"""What the master sets on screen, and what that makes of the vessel. It is logged, and survives a restart."""

from dataclasses import dataclass, replace

from onboard.criteria.required import Requirement, required_gm
from onboard.errors import InputError
from onboard.estimator.gm import period_from_gm, roll_coefficient
from onboard.language import english
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Vessel
from onboard.watch.measurement import STIFF_GM_BEAMS

LARGEST_LIST_ZERO_DEG = 5.0  # more could hide a loll


@dataclass(frozen=True)
class Settings:
    condition: str | None = None  # the name of a loading condition
    draught_m: float | None = None  # today's draught, typed
    suspended: str | None = None  # why the roll period cannot be trusted now: "stabilisers", "gear out", "alongside"
    list_zero_deg: float = 0.0  # what the sensor reads when she is upright
    loading_lost: bool = False  # a loading may have been chosen, but it cannot be recalled
    loading_chosen: bool = False
    gear_out: bool = False  # roll and turns do not show GM, and heel is judged against the hauling limit

    @property
    def loading(self) -> str | None:
        draught = self.draught_m and english("draught {draught:g} m", draught=self.draught_m)
        return ", ".join(part for part in (self.condition, draught) if part) or None

    def with_loading(self, condition: str | None, draught_m: float | None) -> "Settings":
        return replace(self, condition=condition, draught_m=draught_m, loading_lost=False, loading_chosen=True)

    def with_loading_lost(self) -> "Settings":
        return replace(self, loading_lost=True)

    def fitted_to(self, vessel: Vessel) -> "Settings":
        """A loading that her file no longer allows is lost: it does not quietly become the file's own."""
        try:
            at_loading(vessel, self.condition, self.draught_m)
        except InputError:
            return replace(self, condition=None, draught_m=None, loading_lost=True)
        return self


@dataclass(frozen=True)
class LoadedVessel:
    """The vessel as the master has set her, with what is costly to work out from that."""

    as_filed: Vessel
    settings: Settings
    vessel: Vessel
    required: Requirement
    notes: tuple[str, ...]
    smoothing_s: float  # two rolls, so that a mean over it shows where she lies
    stiffest_period_s: float

    @classmethod
    def of(cls, as_filed: Vessel, settings: Settings) -> "LoadedVessel":
        """InputError if the settings do not fit her."""
        if abs(settings.list_zero_deg) > LARGEST_LIST_ZERO_DEG:
            raise InputError(
                english(
                    "The sensor reads {angle:.1f}°, too much to zero: it could hide a loll. "
                    "If she is truly upright, level the sensor or set its tilt.",
                    angle=abs(settings.list_zero_deg),
                )
            )
        vessel = at_loading(as_filed, settings.condition, settings.draught_m)
        required = required_gm(vessel)
        notes = (*roll_coefficient(vessel).notes, *required.notes)
        smoothing_s = min(max(2 * period_from_gm(vessel, required.gm_m), 24), 60)
        stiffest_period_s = period_from_gm(vessel, STIFF_GM_BEAMS * vessel.hull.beam_m)
        return cls(as_filed, settings, vessel, required, notes, smoothing_s, stiffest_period_s)

"""The departure record: a loading, its verdict and who checked it, as plain data that needs no vessel file."""

from dataclasses import dataclass

from onboard.criteria.results import Criterion
from onboard.interval import Interval
from onboard.language import Message, english
from onboard.loading.calculation import Calculation, Verdict, calculate
from onboard.loading.contents import Loading
from onboard.loading.overview import Item, items
from onboard.loading.weights import MeasuredGm, origin_of
from onboard.vessel.compartments import Lightship
from onboard.vessel.model import Vessel

LONGEST_NAME = 80


@dataclass(frozen=True)
class Figures:
    displacement_t: float
    draught_m: float
    end_draughts_m: tuple[float, float] | None  # aft and forward
    freeboard_m: float
    trim_m: float | None
    list_deg: float | None
    km_m: float
    kg_m: float  # solid
    free_surface_m: float
    gm_m: Interval
    required_gm_m: float

    @classmethod
    def of(cls, result: Calculation) -> "Figures":
        afloat, hull = result.afloat, result.vessel.hull
        return cls(
            displacement_t=result.vessel.displacement_t,
            draught_m=hull.draught_m,
            end_draughts_m=afloat.end_draughts_m,
            freeboard_m=hull.freeboard_m,
            trim_m=afloat.trim_m,
            list_deg=result.list_deg,
            km_m=afloat.km_m,
            kg_m=result.kg_m,
            free_surface_m=afloat.free_surface_m,
            gm_m=result.gm_m,
            required_gm_m=result.check.required_gm_m,
        )


@dataclass(frozen=True)
class Departure:
    vessel_name: str
    condition: str | None
    utc_s: float | None
    checked_by: str
    status: Verdict
    passed: bool | None  # as `Calculation.passed`
    reason: Message
    figures: Figures
    items: tuple[Item, ...]  # those that weigh anything
    criteria: tuple[Criterion, ...]
    gz: tuple[tuple[float, float], ...]  # heel in degrees, and metres
    gz_is_approximate: bool
    flooding_deg: float | None
    simulated: bool = False


def departure_record(
    vessel: Vessel, loading: Loading, checked_by: str, utc_s: float | None, measured: MeasuredGm | None = None
) -> Departure:
    """Return the record of a loading of the vessel as filed. Raises InputError as `calculate` does."""
    result = calculate(vessel, loading, measured)
    curve = result.check.curve or result.check.approximate_curve
    points = zip(curve.heels_deg.round(2).tolist(), curve.gz_m.round(3).tolist(), strict=True)
    aboard = [row for row in items(vessel, loading) if row.mass_t or row.free_surface_tm or row.kind == "change"]
    if isinstance(light := origin_of(vessel, loading), Lightship):
        aboard.insert(0, Item(english("Lightship"), "weight", light.mass_t, light.vcg_m, light.lcg_m))
    return Departure(
        vessel_name=vessel.name,
        condition=loading.condition,
        utc_s=utc_s,
        checked_by=" ".join(checked_by.split())[:LONGEST_NAME],
        status=result.status,
        passed=result.passed,
        reason=result.reason,
        figures=Figures.of(result),
        items=tuple(aboard),
        criteria=result.check.criteria,
        gz=tuple(points)[::2],
        gz_is_approximate=result.check.curve is None,
        flooding_deg=result.check.flooding_deg,
    )
